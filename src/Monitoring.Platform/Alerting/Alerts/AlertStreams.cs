using Marten;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// Appends an alert's events, and stores its new state in the same transaction. Nothing else writes an alert, except
/// <see cref="AlertRebuild"/>.
/// </summary>
/// <remarks>
/// This is not a Marten projection because the order of the writes matters. A scan can resolve an alert and raise its successor in
/// one commit, and the unique index on the open key needs the resolution first. A multi-stream projection does not keep that order.
/// </remarks>
internal static class AlertStreams
{
    public const string KeyPrefix = "alert/";

    public static Guid IdOf(string streamKey) => Guid.Parse(streamKey[KeyPrefix.Length..]);

    public static Alert Start(IDocumentSession session, Guid id, AlertRaised raised)
    {
        var alert = Alert.From(id, raised);
        session.Events.StartStream(KeyOf(id), raised);
        session.Store(alert);
        return alert;
    }

    /// <summary>The commit fails if someone else has appended an event since the alert was read.</summary>
    public static Alert Append(IDocumentSession session, Alert alert, AlertEvent change)
    {
        var changed = alert.After(change);
        session.Events.Append(KeyOf(alert.Id), changed.EventCount, change);
        session.Store(changed);
        return changed;
    }

    /// <summary>The history of each alert, by its id. An alert with no event but its raising is left out.</summary>
    public static async Task<Dictionary<Guid, AlertHistory>> HistoriesAsync(
        IQuerySession session, IEnumerable<Alert> alerts, CancellationToken cancellation)
    {
        string[] keys = [.. alerts.Where(alert => alert.EventCount > 1).Select(alert => KeyOf(alert.Id))];
        var streams = await EventsAsync(session, keys, cancellation);
        return streams.ToDictionary(stream => stream.Key, stream => AlertHistory.Of(stream.Key, [.. stream]));
    }

    /// <summary>The events of these streams in their order, by the alert's id.</summary>
    public static async Task<ILookup<Guid, AlertEvent>> EventsAsync(IQuerySession session, string[] keys, CancellationToken cancellation)
    {
        var events = await session.Events.QueryAllRawEvents()
            .Where(recorded => recorded.StreamKey!.IsOneOf(keys))
            .ToListAsync(cancellation);
        return events
            .OrderBy(recorded => recorded.Version)
            .ToLookup(recorded => IdOf(recorded.StreamKey!), recorded => (AlertEvent)recorded.Data);
    }

    private static string KeyOf(Guid id) => $"{KeyPrefix}{id}";
}
