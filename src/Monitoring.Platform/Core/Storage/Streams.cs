using JasperFx.Events;
using Marten;
using Marten.Linq.MatchesSql;

namespace Monitoring.Platform.Core.Storage;

internal static class Streams
{
    /// <summary>
    /// "offset 0" makes PostgreSQL look up each stream in the index. An import leaves the table's statistics stale, and with a plain
    /// "in" the planner would then read the whole tenant for every batch.
    /// </summary>
    private const string InStreams = """
        d.seq_id = any(array(select found.seq_id from unnest(?) as wanted (id), lateral (
            select seq_id from monitoring.mt_events where tenant_id = ? and stream_id = wanted.id offset 0) found))
        """;

    /// <summary>The events of those streams, each stream's oldest first.</summary>
    public static async Task<IEnumerable<IEvent>> ReadAsync(IQuerySession session, string[] keys, CancellationToken cancellation)
    {
        if (keys.Length == 0)
            return [];

        // The SQL names the tenant itself. Marten's own filter on it would tempt the planner into the same full read.
        var tenant = session.TenantId;
        var events = await session.Events.QueryAllRawEvents()
            .Where(recorded => recorded.AnyTenant() && recorded.MatchesSql(InStreams, keys, tenant))
            .ToListAsync(cancellation);
        return events.OrderBy(recorded => recorded.Version);
    }

    /// <summary>The keys of the tenant's streams that start with the prefix.</summary>
    public static Task<List<string>> KeysAsync(IQuerySession session, string prefix, CancellationToken cancellation) =>
        session.RowsAsync(
            "select id from monitoring.mt_streams where tenant_id = $1 and starts_with(id, $2)",
            [session.TenantId, prefix], row => row.GetString(0), cancellation);
}
