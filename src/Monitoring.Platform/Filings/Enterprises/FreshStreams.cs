using JasperFx.Events;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>
/// The streams that this node's imports have just written, kept until they are scored. Reading them back from the database would take a
/// third of an import's time. Nothing depends on their being here, and the oldest are dropped when there are too many.
/// </summary>
public sealed class FreshStreams
{
    /// <summary>About 60 MB.</summary>
    private const int MostEvents = 60_000;

    /// <summary>An import waits for scoring at this many, so that none need be dropped.</summary>
    private const int BacklogEvents = 24_000;

    private const int RecentMilliseconds = 5_000;

    /// <summary>Oldest first. It is also the lock of this class.</summary>
    private readonly List<Batch> batches = [];
    private readonly Dictionary<string, long> lastScoredAt = [];

    /// <param name="streams">Each is complete, oldest event first. Their transaction need not have committed.</param>
    internal void Add(string tenant, Dictionary<string, IEvent[]> streams)
    {
        if (streams.Count == 0)
            return;

        var lastSequence = streams.Values.Max(events => events[^1].Sequence);
        var batch = new Batch(tenant, streams, streams.Values.Sum(events => events.Length), lastSequence);
        lock (batches)
        {
            batches.Add(batch);
            while (batches.Sum(kept => kept.Events) > MostEvents)
                batches.RemoveAt(0);
        }
    }

    /// <summary>The stream, if it is here and holds that event. The id shows that it is what was committed.</summary>
    internal IEvent[]? Find(string tenant, string stream, long version, Guid id)
    {
        lock (batches)
        {
            foreach (var batch in batches)
            {
                if (batch.Tenant == tenant && batch.Streams.TryGetValue(stream, out var events) && Holds(events, version, id))
                    return events;
            }
            return null;
        }
    }

    /// <summary>Drops what this node has now scored.</summary>
    internal void Forget(string tenant, long upTo)
    {
        lock (batches)
        {
            if (batches.RemoveAll(batch => batch.Tenant == tenant && batch.LastSequence <= upTo) > 0)
                lastScoredAt[tenant] = Environment.TickCount64;
        }
    }

    /// <summary>Whether this node is scoring the tenant's import, and is so far behind that the import should wait.</summary>
    internal bool IsBacklogged(string tenant)
    {
        lock (batches)
        {
            var isScoredHere = lastScoredAt.TryGetValue(tenant, out var last) && Environment.TickCount64 - last < RecentMilliseconds;
            return isScoredHere && batches.Where(batch => batch.Tenant == tenant).Sum(batch => batch.Events) > BacklogEvents;
        }
    }

    private static bool Holds(IEvent[] events, long version, Guid id) => version <= events.Length && events[version - 1].Id == id;

    private sealed record Batch(string Tenant, Dictionary<string, IEvent[]> Streams, int Events, long LastSequence);
}
