using JasperFx.Events;
using Marten;
using Marten.Linq.MatchesSql;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>Reads many enterprises' streams in one query: one at a time is far too slow for an import.</summary>
internal static class EnterpriseStreams
{
    private const string Prefix = "enterprise/";

    public static string KeyOf(string code) => Prefix + code;

    public static bool IsKey(string stream) => stream.StartsWith(Prefix, StringComparison.Ordinal);

    public static string CodeOf(IEvent recorded) => recorded.StreamKey![Prefix.Length..];

    public static EnterpriseState Fold(string code, IEnumerable<IEvent> events) =>
        events.Aggregate(new EnterpriseState(code), (state, recorded) => state.Apply(recorded));

    /// <summary>By code, each stream in order.</summary>
    public static async Task<ILookup<string, IEvent>> EventsAsync(
        IQuerySession session, IEnumerable<string> codes, CancellationToken cancellation)
    {
        // "offset 0" keeps this an index look-up for each stream. An import leaves the statistics stale, and a plain "in" then reads
        // the whole tenant at every step.
        const string OfStreams = """
            d.seq_id = any(array(select found.seq_id from unnest(?) as wanted (id), lateral (
                select seq_id from monitoring.mt_events where tenant_id = ? and stream_id = wanted.id offset 0) found))
            """;
        string[] keys = [.. codes.Select(KeyOf)];
        var (tenant, all) = (session.TenantId, session.Events.QueryAllRawEvents());
        var events = keys.Length == 0
            ? []
            : await all.Where(recorded => recorded.AnyTenant() && recorded.MatchesSql(OfStreams, keys, tenant)).ToListAsync(cancellation);
        return events.OrderBy(recorded => recorded.Version).ToLookup(CodeOf);
    }

    /// <summary>What <paramref name="select"/> makes of each stream. It runs on other threads while the next ones are read.</summary>
    public static async Task<List<T>> SelectAsync<T>(
        IQuerySession session, IEnumerable<string> codes, Func<string, IEnumerable<IEvent>, IEnumerable<T>> select,
        CancellationToken cancellation)
    {
        // A few at a time, so that their events are garbage before the collector would have to move them.
        var (found, working) = (new List<T>(), new Queue<Task<List<T>>>());
        foreach (var chunk in codes.Chunk(50))
        {
            var events = await EventsAsync(session, chunk, cancellation);
            working.Enqueue(Task.Run(() => chunk.SelectMany(code => select(code, events[code])).ToList(), cancellation));
            if (working.Count > Environment.ProcessorCount)
                found.AddRange(await working.Dequeue());
        }

        foreach (var rest in working)
            found.AddRange(await rest);
        return found;
    }

    /// <param name="upTo">The sequence number of the last event to count.</param>
    public static async Task<EnterpriseState> LoadAsync(
        IQuerySession session, string code, CancellationToken cancellation, long upTo = long.MaxValue) =>
        Fold(code, (await EventsAsync(session, [code], cancellation))[code].Where(recorded => recorded.Sequence <= upTo));
}
