using System.Data.Common;
using System.Globalization;
using Marten;
using Marten.Schema.Indexing.Unique;
using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>What a scan needs of an enterprise's open alert, to tell whether it must load the rest.</summary>
internal readonly record struct OpenAlert(Guid Id, string Rule, string Enterprise, Quarter HeldIn, bool HasLapsed);

/// <param name="Enterprise">Null if the alert is not about one.</param>
internal sealed record LapsedAlert(string? Enterprise, DateTimeOffset Since);

/// <summary>
/// Plain SQL on the table of alert documents. A scan writes them by the thousand, and mostly reads only a few of their fields.
/// </summary>
internal static class AlertRows
{
    private const string Table = "monitoring.mt_doc_alert";

    private const string IsOpen = "(data ->> 'open_key') is not null";
    private const string HasNoEnterprise = "(data ->> 'enterprise') is null";
    private const string IsOnCovenant = "((data -> 'evidence') ->> 'covenant') is not null";
    private const string HasLapsed = "(data ->> 'lapse') is not null";
    private const string IsUntold = "(data ->> 'untold') = 'true'";

    /// <summary>The alerts that a scan cannot find by their enterprise. They are few as a rule, and have an index of their own.</summary>
    private const string IsUnusual = $"({IsUntold} or ({IsOpen} and ({HasNoEnterprise} or {IsOnCovenant} or {HasLapsed})))";

    /// <summary>
    /// The alerts of the enterprises in $2. "offset 0" makes PostgreSQL look up each in the index, even while a first scan has left the
    /// table's statistics stale.
    /// </summary>
    private const string OfEnterprises = $"""
        unnest($2) as wanted (code), lateral (
            select tenant_id, id, data from {Table} where data ->> 'enterprise' = wanted.code offset 0) found
        """;

    private const string CaseColumns = """
        id, data ->> 'rule', data ->> 'rule_name', data ->> 'severity', nullif(data -> 'worsening' -> 'to', 'null'),
        data ->> 'enterprise', data ->> 'cohort', data ->> 'group', nullif(data -> 'cell', 'null')
        """;

    public static void Declare(StoreOptions store) => store.Schema.For<Alert>().DocumentAlias("alert").MultiTenanted()
        .Index(alert => alert.OpenKey!, index =>
        {
            index.IsUnique = true;
            index.TenancyScope = TenancyScope.PerTenant;
        })
        .Index(alert => alert.Enterprise!)
        .Index(alert => alert.Rule, index =>
        {
            index.Name = "mt_doc_alert_idx_unusual";
            index.TenancyScope = TenancyScope.PerTenant;
            index.Predicate = IsUnusual;
        });

    /// <summary>
    /// Writes them in their order. An alert's end must come before its successor, or the unique index on the open key refuses that.
    /// Nothing reads Marten's version of these documents, and the id costs less than a random one.
    /// </summary>
    public static void Save(IDocumentSession session, IReadOnlyCollection<Alert> alerts)
    {
        var serializer = session.DocumentStore.Options.Serializer();
        session.QueueSqlCommand(
            $"""
            insert into {Table} as stored (tenant_id, id, mt_version, data)
            select ?, id, id, json::jsonb from (select unnest(?) as id, unnest(?) as json) saved
            on conflict (tenant_id, id) do update set data = excluded.data, mt_last_modified = excluded.mt_last_modified
            where stored.data <> excluded.data
            """,
            session.TenantId,
            alerts.Select(alert => alert.Id).ToArray(),
            alerts.Select(alert => serializer.ToJson(alert.WithoutDetails())).ToArray());
    }

    /// <summary>Those of the alerts that have had an event since they were read, as they are now.</summary>
    public static async Task<List<Alert>> ChangedSinceAsync(
        IQuerySession session, IReadOnlyCollection<Alert> read, CancellationToken cancellation)
    {
        const string Query = $"""
            select data from unnest($2, $3) as seen (id, events), lateral (
                select data from {Table} where tenant_id = $1 and id = seen.id offset 0) found
            where (data ->> 'events')::integer <> seen.events
            """;
        if (read.Count == 0)
            return [];

        Guid[] ids = [.. read.Select(alert => alert.Id)];
        int[] eventCounts = [.. read.Select(alert => alert.EventCount)];
        return await session.RowsAsync(Query, [session.TenantId, ids, eventCounts], ReaderOf(session), cancellation);
    }

    /// <summary>The open alerts of enterprises, except those on covenants.</summary>
    /// <param name="codes">Null for every enterprise.</param>
    public static Task<List<OpenAlert>> OpenOfEnterprisesAsync(IQuerySession session, string[]? codes, CancellationToken cancellation)
    {
        // A tenant has few rules, and many alerts of each.
        var rules = new Dictionary<string, string>();
        return session.RowsAsync(
            $"""
            select id, data ->> 'rule', data ->> 'enterprise', data ->> 'held_in', {HasLapsed}
            from {(codes is null ? Table : OfEnterprises)}
            where tenant_id = $1 and {IsOpen} and not {HasNoEnterprise} and not {IsOnCovenant}
            """,
            codes is null ? [session.TenantId] : [session.TenantId, codes], Read, cancellation);

        OpenAlert Read(DbDataReader row)
        {
            var rule = row.GetString(1);
            rules.TryAdd(rule, rule);
            return new(row.GetGuid(0), rules[rule], row.GetString(2), Quarter.Parse(row.GetString(3)), row.GetBoolean(4));
        }
    }

    /// <summary>The open alerts of cohorts, cells, groups and covenants.</summary>
    public static Task<List<Alert>> OpenOfOthersAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select data from {Table} where tenant_id = $1 and {IsUnusual} and {IsOpen} and ({HasNoEnterprise} or {IsOnCovenant})",
            [session.TenantId], ReaderOf(session), cancellation);

    /// <summary>The open alerts whose condition has stopped holding.</summary>
    public static Task<List<LapsedAlert>> LapsedAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select data ->> 'enterprise', data -> 'lapse' ->> 'at' from {Table}
            where tenant_id = $1 and {IsUnusual} and {IsOpen} and {HasLapsed}
            """,
            [session.TenantId],
            row => new LapsedAlert(row.OrNull<string>(0), DateTimeOffset.Parse(row.GetString(1), CultureInfo.InvariantCulture)),
            cancellation);

    /// <summary>The ids of the alerts whose notification a mute has kept back, oldest first.</summary>
    /// <param name="codes">The only enterprises whose alerts are wanted. Null for the alerts of any subject.</param>
    public static Task<List<Guid>> UntoldAsync(IQuerySession session, string[]? codes, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select id from {(codes is null ? Table : OfEnterprises)} where tenant_id = $1 and {IsUnusual} and {IsUntold} order by id",
            codes is null ? [session.TenantId] : [session.TenantId, codes], row => row.GetGuid(0), cancellation);

    /// <summary>The next alerts after the one with that id, oldest first.</summary>
    public static Task<List<Alert>> AfterAsync(IQuerySession session, Guid after, int limit, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select data from {Table} where tenant_id = $1 and id > $2 order by id limit $3", [session.TenantId, after, limit],
            ReaderOf(session), cancellation);

    /// <summary>The codes of the enterprises that have an open alert.</summary>
    public static Task<List<string>> AlertedEnterprisesAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select distinct data ->> 'enterprise' from {Table} where tenant_id = $1 and {IsOpen} and not {HasNoEnterprise}",
            [session.TenantId], row => row.GetString(0), cancellation);

    /// <summary>What cases keep of the open alerts of those enterprises, oldest first.</summary>
    public static Task<ILookup<CaseSubject, CaseAlert>> ForCasesOfAsync(
        IQuerySession session, string[] codes, CancellationToken cancellation) =>
        ForCasesAsync(session, $"{OfEnterprises} where tenant_id = $1 and {IsOpen}", [session.TenantId, codes], cancellation);

    /// <summary>What cases keep of the open alerts of cohorts, cells and groups, oldest first.</summary>
    public static Task<ILookup<CaseSubject, CaseAlert>> ForCasesOfOthersAsync(IQuerySession session, CancellationToken cancellation) =>
        ForCasesAsync(
            session, $"{Table} where tenant_id = $1 and {IsUnusual} and {IsOpen} and {HasNoEnterprise}", [session.TenantId], cancellation);

    /// <summary>Those of the alerts whose end rests on a flagged statement.</summary>
    public static async Task<List<Guid>> FlaggedEndsAsync(IQuerySession session, Guid[] ids, CancellationToken cancellation)
    {
        const string Query =
            $"select id from {Table} where tenant_id = $1 and id = any($2) and data -> 'resolution' -> 'flags' is not null";
        return ids is [] ? [] : await session.RowsAsync(Query, [session.TenantId, ids], row => row.GetGuid(0), cancellation);
    }

    private static async Task<ILookup<CaseSubject, CaseAlert>> ForCasesAsync(
        IQuerySession session, string source, object[] values, CancellationToken cancellation)
    {
        var serializer = session.DocumentStore.Options.Serializer();
        var rows = await session.RowsAsync($"select {CaseColumns} from {source} order by id", values, Read, cancellation);
        return rows.ToLookup(row => row.Subject, row => row.Alert);

        (CaseSubject Subject, CaseAlert Alert) Read(DbDataReader row)
        {
            var severity = Enum.Parse<AlertSeverity>(row.GetString(3), ignoreCase: true);
            var worsenedTo = row.IsDBNull(4) ? null : serializer.FromJson<AlertReading>(row, 4);
            var alert = new CaseAlert(row.GetGuid(0), row.GetString(1), row.GetString(2), severity, worsenedTo);
            var cell = row.IsDBNull(8) ? null : serializer.FromJson<ReviewCell>(row, 8);
            return (CaseSubject.Of(row.OrNull<string>(5), row.GetString(6), row.OrNull<string>(7), cell), alert);
        }
    }

    private static Func<DbDataReader, Alert> ReaderOf(IQuerySession session)
    {
        var serializer = session.DocumentStore.Options.Serializer();
        return row => serializer.FromJson<Alert>(row, 0);
    }
}
