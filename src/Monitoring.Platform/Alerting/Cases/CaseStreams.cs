using JasperFx.Events;
using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Reads the events of cases, and folds them.</summary>
internal static class CaseStreams
{
    public const string KeyPrefix = "case/";

    private const int StreamsPerRead = 1_000;

    public static string KeyOf(Guid id) => $"{KeyPrefix}{id}";

    public static Guid IdOf(string streamKey) => Guid.Parse(streamKey[KeyPrefix.Length..]);

    /// <summary>Each case's events, oldest first.</summary>
    public static async Task<ILookup<Guid, IEvent>> EventsAsync(
        IQuerySession session, IEnumerable<Guid> ids, CancellationToken cancellation)
    {
        var events = await Streams.ReadAsync(session, [.. ids.Select(KeyOf)], cancellation);
        return events.ToLookup(recorded => IdOf(recorded.StreamKey!));
    }

    /// <summary>The events of the subject's case, oldest first. There are none if it has never had an alert.</summary>
    public static async Task<IEnumerable<IEvent>> EventsAsync(IQuerySession session, CaseSubject subject, CancellationToken cancellation)
    {
        var found = await CaseRows.FindAsync(session, new(Subjects: [subject]), cancellation);
        return await Streams.ReadAsync(session, [.. found.Select(only => KeyOf(only.Id))], cancellation);
    }

    /// <summary>Null if there are no events.</summary>
    public static Case? Fold(Guid id, IEnumerable<IEvent> events)
    {
        Case? state = null;
        foreach (var change in events.Select(recorded => (CaseEvent)recorded.Data))
            state = state is null ? Case.From(id, (CaseOpened)change) : state.After(change);
        return state;
    }

    /// <summary>Every case that the tenant had at that instant, as it then stood.</summary>
    public static async Task<List<Case>> FoldAllAsync(IQuerySession session, AsOf instant, CancellationToken cancellation)
    {
        var cases = new List<Case>();
        var keys = await Streams.KeysAsync(session, KeyPrefix, cancellation);
        foreach (var ids in keys.Select(IdOf).Chunk(StreamsPerRead))
        {
            var streams = await EventsAsync(session, ids, cancellation);
            cases.AddRange(streams.Select(stream => Fold(stream.Key, instant.Known(stream))).OfType<Case>());
        }
        return cases;
    }
}
