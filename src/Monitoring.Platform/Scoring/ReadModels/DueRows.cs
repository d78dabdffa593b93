using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>Which of a tenant's events its scores have to reflect.</summary>
/// <param name="Last">The sequence number of the latest.</param>
/// <param name="QuietAfter">With <paramref name="QuietUntil"/>, a stretch of numbers that holds none of them, and need not be read.</param>
internal sealed record Due(long Last, long QuietAfter, long QuietUntil)
{
    /// <summary>The highest number up to which an edition with this position misses nothing, without reading on.</summary>
    public long Past(long position) => position >= QuietAfter ? Math.Max(position, QuietUntil) : position;
}

/// <summary>
/// Sorts a database's one sequence of events by tenant, so that each tenant can be scored at its own pace. An event is dispatched once its
/// tenant's row here counts it.
/// </summary>
internal static class DueRows
{
    public const string Table = "monitoring.scoring_due";

    /// <summary>The sequence number up to which every event is dispatched.</summary>
    public const string DispatchedSql = $"coalesce((select last_sequence from {DispatchTable}), 0)";

    /// <summary>A condition on a row of Marten's events: scores depend on it. Groups' events only move the tenant's position.</summary>
    public const string IsScored = $"""
        (starts_with(stream_id, '{EnterpriseStreams.Prefix}') or starts_with(stream_id, '{GroupState.StreamPrefix}')
            or stream_id in ('{TenantEvent.Stream}', '{RateEvent.Stream}'))
        """;

    /// <summary>Its one row also names the node that has the database's <see cref="Projection.ScoringAgent"/>.</summary>
    public const string DispatchTable = "monitoring.scoring_dispatch";

    /// <summary>
    /// A tenant that is still behind keeps its quiet stretch, and the time since which it has waited. <c>$2</c> is where the dispatching
    /// stood a moment ago. Without it, PostgreSQL could not know how few events are new, and would read them all.
    /// </summary>
    private static readonly string Dispatch = $"""
        with before as (select last_sequence from {DispatchTable} for update),
        moved as (update {DispatchTable} set last_sequence = $1 from before where before.last_sequence < $1),
        added as (
            select tenant_id, min(seq_id) as first, max(seq_id) as last from monitoring.mt_events
            where seq_id > $2 and seq_id > (select last_sequence from before) and seq_id <= $1 and {IsScored} group by tenant_id)
        insert into {Table} as due (tenant_id, last_sequence, quiet_after, quiet_until, since)
        select tenant_id, last, 0, first - 1, now() from added
        on conflict (tenant_id) do update set last_sequence = excluded.last_sequence, (quiet_after, quiet_until, since) = (
            select due.last_sequence, excluded.quiet_until, excluded.since from {EditionRows.Table} as edition
            where tenant = due.tenant_id and {EditionRows.IsShown} and edition.last_sequence >= due.last_sequence
            union all select due.quiet_after, due.quiet_until, due.since
            order by 2 desc limit 1)
        returning tenant_id
        """;

    public static void Declare(StoreOptions store)
    {
        store.AddTable(
            "scoring_due", ["tenant_id text"], "last_sequence bigint", "quiet_after bigint", "quiet_until bigint", "since timestamptz");
        store.AddTable("scoring_dispatch", ["is_only_row boolean"], "last_sequence bigint", "agent text", "agent_seen_at timestamptz");
    }

    /// <returns>True if no event has been dispatched yet.</returns>
    public static async Task<bool> PrepareAsync(IQuerySession session, CancellationToken cancellation)
    {
        await session.RunAsync(
            $"insert into {DispatchTable} (is_only_row, last_sequence) values (true, 0) on conflict do nothing", [], cancellation);
        return await session.ValueAsync<long>($"select {DispatchedSql}", [], cancellation) == 0;
    }

    /// <summary>Any node may call this at any time. Two calls wait for each other, and no event is dispatched twice.</summary>
    /// <returns>The tenants that have new events.</returns>
    public static async Task<List<string>> DispatchAsync(IQuerySession database, CancellationToken cancellation)
    {
        var dispatched = await database.ValueAsync<long>($"select {DispatchedSql}", [], cancellation);
        if (await SettledEvents.WaitAsync(database, dispatched, cancellation) is not { } settled)
            return [];
        return await database.RowsAsync(Dispatch, [settled, dispatched], row => row.GetString(0), cancellation);
    }

    /// <summary>Null if none of the session's tenant's events has been dispatched.</summary>
    public static async Task<Due?> FindAsync(IQuerySession session, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(
            $"select last_sequence, quiet_after, quiet_until from {Table} where tenant_id = $1", [session.TenantId],
            row => new Due(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)), cancellation);
        return rows.FirstOrDefault();
    }

    /// <summary>The row stays if a new tenant has taken the id meanwhile.</summary>
    public static Task DeleteAsync(IQuerySession session, Due due, CancellationToken cancellation) =>
        session.RunAsync($"delete from {Table} where tenant_id = $1 and last_sequence = $2", [session.TenantId, due.Last], cancellation);
}
