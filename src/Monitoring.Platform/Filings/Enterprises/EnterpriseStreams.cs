using JasperFx.Events;
using Marten;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>Reads many enterprises' streams in one query. Reading them one at a time would be far too slow for an import.</summary>
internal static class EnterpriseStreams
{
    public const string Prefix = "enterprise/";

    /// <summary>Few enough that their events are garbage before the collector would have to move them.</summary>
    private const int StreamsPerRead = 50;

    public static string KeyOf(string code) => Prefix + code;

    public static bool IsKey(string stream) => stream.StartsWith(Prefix, StringComparison.Ordinal);

    public static string CodeOf(IEvent recorded) => recorded.StreamKey![Prefix.Length..];

    public static EnterpriseState Fold(string code, IEnumerable<IEvent> events) =>
        events.Aggregate(new EnterpriseState(code), (state, recorded) => state.ApplyStored(recorded));

    /// <summary>Each enterprise's events by its code, oldest first.</summary>
    public static async Task<ILookup<string, IEvent>> EventsAsync(
        IQuerySession session, IEnumerable<string> codes, CancellationToken cancellation)
    {
        var events = await Streams.ReadAsync(session, [.. codes.Select(KeyOf)], cancellation);
        return events.ToLookup(CodeOf);
    }

    /// <summary>Applies <paramref name="select"/> to each stream. It runs on other threads while the next streams are read.</summary>
    public static async Task<List<T>> SelectAsync<T>(
        IQuerySession session, IEnumerable<string> codes, Func<string, IEnumerable<IEvent>, IEnumerable<T>> select,
        CancellationToken cancellation)
    {
        var results = new List<T>();
        var running = new Queue<Task<List<T>>>();

        // Reading takes one of a heavy request's cores.
        var mostRunning = HeavyWork.Current is { } work ? work.Threads - 1 : Environment.ProcessorCount;
        foreach (var chunk in codes.Chunk(StreamsPerRead))
        {
            var events = await EventsAsync(session, chunk, cancellation);
            running.Enqueue(Task.Run(() => chunk.SelectMany(code => select(code, events[code])).ToList(), cancellation));

            // Reading waits for the oldest task, so that it cannot fill memory with events that no core is free for.
            if (running.Count > mostRunning)
                results.AddRange(await running.Dequeue());
        }

        foreach (var remaining in running)
            results.AddRange(await remaining);
        return results;
    }

    /// <param name="upTo">The sequence number of the last event to count.</param>
    public static async Task<EnterpriseState> LoadAsync(
        IQuerySession session, string code, CancellationToken cancellation, long upTo = long.MaxValue)
    {
        var streams = await EventsAsync(session, [code], cancellation);
        return Fold(code, streams[code].Where(recorded => recorded.Sequence <= upTo));
    }
}
