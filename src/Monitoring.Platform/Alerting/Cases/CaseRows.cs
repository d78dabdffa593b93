using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Each field that is set must match.</summary>
/// <param name="MutedAt">A time at which the case is muted.</param>
/// <param name="RemindOn">A day on which the case is overdue, and its owner has not been reminded.</param>
internal sealed record CaseRowFilter(
    Guid[]? Ids = null, IEnumerable<CaseSubject>? Subjects = null, bool? IsOpen = null, DateTimeOffset? MutedAt = null,
    DateOnly? RemindOn = null);

/// <summary>
/// The read model of cases: a row for each, with its state as JSON. It is a plain table so that a scan can write thousands of rows in
/// one statement. Money is not stored, because it changes without any event of the case.
/// </summary>
internal static class CaseRows
{
    public const string Table = "monitoring.cases";

    private const string SavedColumns = "tenant_id, id, subject, is_open, owner, remind_after, muted_until, version, state";

    public static void Declare(StoreOptions store)
    {
        var table = store.AddTable(
            "cases", ["tenant_id text", "id uuid"], "subject text", "is_open boolean", "owner text", "remind_after date",
            "muted_until timestamptz", "version bigint", "state text", "changed_at bigint");
        table.Indexes.Add(new("cases_of_subject") { Columns = ["tenant_id", "subject"], IsUnique = true });
        table.Indexes.Add(new("cases_to_remind") { Columns = ["tenant_id", "remind_after"] });
        table.Indexes.Add(new("cases_muted") { Columns = ["tenant_id", "muted_until"] });
        table.Indexes.Add(new("cases_by_change") { Columns = ["tenant_id", "changed_at"] });
    }

    /// <summary>Makes the tenant's other writers of cases wait until the session's transaction ends.</summary>
    public static Task LockAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RunAsync("select pg_advisory_xact_lock(hashtextextended('cases/' || $1, 0))", [session.TenantId], cancellation);

    /// <summary>
    /// <c>changed_at</c> must grow in the order of the commits, so writers that run at once take <see cref="LockAsync"/> before they
    /// commit. It starts from the clock, so that it does not start again if the rows are lost and made anew.
    /// </summary>
    public static void Save(IDocumentSession session, IEnumerable<Case> cases)
    {
        var rows = cases.Select(state => new
        {
            session.TenantId,
            state.Id,
            Subject = state.Subject.Key,
            state.IsOpen,
            Owner = state.Owner?.Id,
            RemindAfter = state is { IsOpen: true, IsReminded: false } ? state.Due : null,
            state.MutedUntil,
            state.Version,
            State = state,
        });
        session.QueueSqlCommand(
            $"""
            insert into {Table} ({SavedColumns}, changed_at)
            select {SavedColumns}, (
                select greatest(max(changed_at) + 1, (extract(epoch from now()) * 1e6)::bigint) from {Table} where tenant_id = ?)
            from json_populate_recordset(null::{Table}, ?::json)
            on conflict (tenant_id, id) do update set is_open = excluded.is_open, owner = excluded.owner,
                remind_after = excluded.remind_after, muted_until = excluded.muted_until, version = excluded.version,
                state = excluded.state, changed_at = excluded.changed_at
            """,
            session.TenantId,
            JsonSerializer.Serialize(rows, PublicJson.Options));
    }

    public static Task<List<Case>> FindAsync(IQuerySession session, CaseRowFilter filter, CancellationToken cancellation)
    {
        var subjects = filter.Subjects?.Select(subject => subject.Key).ToArray();
        return session.RowsAsync(
            $"""
            select state from {Table}
            where tenant_id = $1 and ($2::uuid[] is null or id = any($2)) and ($3::text[] is null or subject = any($3))
                and ($4::boolean is null or is_open = $4) and ($5::timestamptz is null or muted_until > $5)
                and ($6::date is null or remind_after < $6)
            """,
            [session.TenantId, filter.Ids, subjects, filter.IsOpen, filter.MutedAt, filter.RemindOn],
            row => JsonSerializer.Deserialize<Case>(row.GetString(0), PublicJson.Options)!,
            cancellation);
    }

    /// <summary>"offset 0" makes PostgreSQL look up each subject, even while a first scan has left the table's statistics stale.</summary>
    public static Task<List<Case>> OfSubjectsAsync(IQuerySession session, CaseSubject[] subjects, CancellationToken cancellation) =>
        session.RowsAsync(
            $"""
            select state from unnest($2) as wanted (subject), lateral (
                select state from {Table} where tenant_id = $1 and subject = wanted.subject offset 0) found
            """,
            [session.TenantId, Array.ConvertAll(subjects, subject => subject.Key)],
            row => JsonSerializer.Deserialize<Case>(row.GetString(0), PublicJson.Options)!,
            cancellation);

    /// <summary>The subject of every case.</summary>
    public static Task<List<CaseSubject>> SubjectsAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select subject from {Table} where tenant_id = $1", [session.TenantId], row => CaseSubject.FromKey(row.GetString(0)),
            cancellation);

    /// <summary>Those that are overdue on that day, and whose owner has not been reminded.</summary>
    public static Task<List<Guid>> IdsToRemindOfAsync(IQuerySession session, DateOnly day, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select id from {Table} where tenant_id = $1 and remind_after < $2", [session.TenantId, day], row => row.GetGuid(0),
            cancellation);

    /// <summary>When the first of the cases' mutes that are in force ends. Null if there is none.</summary>
    public static Task<DateTimeOffset?> NextMuteEndAsync(IQuerySession session, DateTimeOffset now, CancellationToken cancellation) =>
        session.ValueAsync<DateTimeOffset?>(
            $"select min(muted_until) from {Table} where tenant_id = $1 and muted_until > $2", [session.TenantId, now], cancellation);

    public static Task<List<Guid>> MutedIdsAsync(IQuerySession session, DateTimeOffset now, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select id from {Table} where tenant_id = $1 and muted_until > $2", [session.TenantId, now], row => row.GetGuid(0),
            cancellation);

    /// <summary>A number that grows with each write of the tenant's cases. It is 0 before the first.</summary>
    public static Task<long> LastChangeAsync(IQuerySession session, CancellationToken cancellation) =>
        session.ValueAsync<long>($"select max(changed_at) from {Table} where tenant_id = $1", [session.TenantId], cancellation);

    /// <summary>The heads of those that were written after that change, or of all if it is negative.</summary>
    public static Task<List<CaseHead>> HeadsSinceAsync(IQuerySession session, long change, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select state, changed_at from {Table} where tenant_id = $1 and ($2 < 0::bigint or changed_at > $2)",
            [session.TenantId, change],
            row => new CaseHead(JsonSerializer.Deserialize<Case>(row.GetString(0), PublicJson.Options)!, row.OrNull<long>(1)),
            cancellation);

    public static async Task<CaseActivity> ActivityAsync(IQuerySession session, Author owner, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(
            $"select count(*) filter (where is_open and owner = $2), coalesce(sum(version), 0)::bigint from {Table} where tenant_id = $1",
            [session.TenantId, owner.Id],
            row => new CaseActivity(row.GetInt64(0), row.GetInt64(1)),
            cancellation);
        return rows[0];
    }
}
