using System.Data.Common;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>Each field that is set must match.</summary>
/// <param name="Search">Part of a code or name, in any letter case, with or without accents.</param>
public sealed record EnterpriseFilter(
    string[]? Codes = null, string? Search = null, CohortId? Cohort = null, string? Group = null, string? Tag = null,
    bool? Peer = null, bool? Closed = null)
{
    public bool HasFailed { get; init; }

    /// <summary>Leaves out those that have neither a statement nor a name, as after an undoing. Only the present can be asked.</summary>
    public bool HidesEmpty { get; init; }
}

/// <summary>The read model of enterprises: a row for each, with no figures.</summary>
internal static class EnterpriseRows
{
    public const string Table = "monitoring.enterprises";

    private const string Columns =
        "code, name, sector, cohort, group_name, tags, peer, closed, currency, periods, failed_on, exposure, region";

    /// <summary>
    /// The index of changes does not start with the edition, so that stale statistics cannot make it look good for finding a code.
    /// </summary>
    public static void Declare(StoreOptions store)
    {
        var table = store.AddTable(
            "enterprises", ["tenant_id text", "code text"], "name text", "sector text", "cohort text", "group_name text", "tags text[]",
            "peer boolean", "closed boolean", "currency text", "periods integer[]", "search_text text", "held text[]", "failed_on date",
            "exposure numeric", "changed_at bigint", "region text");
        table.Indexes.Add(new("enterprises_by_change") { Columns = ["changed_at", "tenant_id"] });
        table.Indexes.Add(new("enterprises_in_groups") { Columns = ["tenant_id", "group_name"], Predicate = "group_name is not null" });
    }

    /// <summary>The rows that these replace must be deleted first.</summary>
    /// <param name="sequence">That of the last event that the states reflect.</param>
    public static async Task InsertAsync(
        IQuerySession session, string edition, IReadOnlyList<EnterpriseState> states, Engine engine, long sequence,
        CancellationToken cancellation)
    {
        if (states.Count == 0)
            return;

        await using var copy = await session.BeginCopyAsync(Table, $"tenant_id, {Columns}, search_text, held, changed_at", cancellation);
        foreach (var state in states)
        {
            // The text to search is folded here, because PostgreSQL's idea of letter case and accents depends on how it was set up.
            var row = EnterpriseView.Of(state, engine);
            await copy.WriteRowAsync(
                cancellation, edition, row.Code, row.Name, row.Sector, row.Cohort, row.Group, row.Tags.ToArray(), row.Peer, row.Closed,
                row.Currency, row.Periods.Select(period => period.Index).ToArray(), row.FailedOn, row.Exposure, row.Region,
                SearchText.Of(row.Code, row.Name), state.LabelsEverHeld.ToArray(), sequence);
        }
        await copy.CompleteAsync(cancellation);
    }

    /// <summary>It finds each row by its address, so that stale statistics cannot make PostgreSQL read the whole edition.</summary>
    public static async Task DeleteAsync(IQuerySession session, string edition, List<string> codes, CancellationToken cancellation)
    {
        const string Delete = $"""
            delete from {Table} where ctid = any(array(select found.ctid from unnest($2) as wanted (code), lateral (
                select ctid from {Table} where tenant_id = $1 and code = wanted.code offset 0) found))
            """;
        if (codes.Count > 0)
            await session.RunAsync(Delete, [edition, codes.ToArray()], cancellation);
    }

    /// <summary>By code.</summary>
    public static Task<List<EnterpriseView>> FindAsync(
        IQuerySession session, EnterpriseFilter filter, CancellationToken cancellation, string? after = null, int? limit = null) =>
        session.RowsAsync(
        $"""
        select {Columns} from {Table}
        where tenant_id = {EditionRows.InForce}
            and ($2::text[] is null or code = any($2)) and ($3::text is null or strpos(search_text, $3) > 0)
            and ($4::text is null or cohort = $4) and ($5::text is null or group_name = $5) and ($6::text is null or $6 = any(tags))
            and ($7::boolean is null or peer = $7) and ($8::boolean is null or closed = $8) and ($9::text is null or code > $9)
            and (not $11 or failed_on is not null) and (not $12 or cardinality(periods) > 0 or name is not null)
        order by code limit $10::integer
        """,
        [
            session.TenantId, filter.Codes, filter.Search is null ? null : SearchText.Fold(filter.Search), filter.Cohort?.Text,
            filter.Group, filter.Tag, filter.Peer, filter.Closed, after, limit, filter.HasFailed, filter.HidesEmpty,
        ],
        Read, cancellation);

    /// <summary>Those written since that event.</summary>
    public static Task<List<T>> SinceAsync<T>(
        IQuerySession session, long sequence, Func<EnterpriseView, T> select, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select {Columns} from {Table} where tenant_id = {EditionRows.InForce} and changed_at > $2", [session.TenantId, sequence],
            row => select(Read(row)), cancellation);

    /// <summary>Those of the cohorts that are neither peer-only nor closed, in no order.</summary>
    public static Task<List<EnterpriseView>> WatchedInAsync(IQuerySession session, string[] cohorts, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select {Columns} from {Table} where tenant_id = {EditionRows.InForce} and cohort = any($2) and not peer and not closed",
            [session.TenantId, cohorts], Read, cancellation);

    /// <summary>The names of the groups that have a member which is neither peer-only nor closed.</summary>
    public static Task<List<string>> WatchedGroupsAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select distinct group_name from {Table}
            where tenant_id = {EditionRows.InForce} and group_name is not null and not peer and not closed
            """,
            [session.TenantId], row => row.GetString(0), cancellation);

    /// <summary>Those that report in one of the currencies.</summary>
    /// <param name="edition">Null for the one in force.</param>
    public static Task<List<EnterpriseView>> InCurrenciesAsync(
        IQuerySession session, string? edition, string[] currencies, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select {Columns} from {Table} where tenant_id = {EditionRows.GivenOrInForce} and currency = any($3)",
            [session.TenantId, edition, currencies], Read, cancellation);

    /// <summary>The sectors of these enterprises, or of all, as they were written. The commonest is first.</summary>
    public static Task<List<string>> SectorsAsync(IQuerySession session, string[]? codes, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select sector from {Table}
            where tenant_id = {EditionRows.InForce} and ($2::text[] is null or code = any($2)) and sector is not null
            group by sector order by count(*) desc, sector
            """,
            [session.TenantId, codes], row => row.GetString(0), cancellation);

    /// <summary>Every one of <see cref="PastLabels"/> that any enterprise has ever had.</summary>
    public static Task<List<string>> PastLabelsAsync(IQuerySession session, CancellationToken cancellation) => session.RowsAsync(
        $"select distinct unnest(held) from {Table} where tenant_id = {EditionRows.InForce}", [session.TenantId],
        row => row.GetString(0), cancellation);

    /// <summary>The codes of those that have ever had one of the labels.</summary>
    public static Task<List<string>> EverLabelledAsync(IQuerySession session, string[] labels, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select distinct code from {Table}, unnest(held) label
            where tenant_id = {EditionRows.InForce} and label in (select unnest($2))
            """,
            [session.TenantId, labels], row => row.GetString(0), cancellation);

    private static EnterpriseView Read(DbDataReader row) => new(
        row.GetString(0), row.OrNull<string>(1), row.OrNull<string>(2), row.GetString(3), row.OrNull<string>(4),
        row.GetFieldValue<string[]>(5), row.GetBoolean(6), row.GetBoolean(7), row.OrNull<string>(8),
        Array.ConvertAll(row.GetFieldValue<int[]>(9), index => new Quarter(index)), row.OrNull<DateOnly?>(10),
        row.OrNull<decimal?>(11), row.OrNull<string>(12));
}
