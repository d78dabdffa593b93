using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>Reads the events of alerts, and appends one for a person. A scan appends its own in bulk.</summary>
/// <remarks>
/// Whoever appends an event stores the alert's new state in the same transaction. This is not a Marten projection because the order of
/// the writes matters. A scan can resolve an alert and raise its successor in one commit, and the unique index on the open key needs the
/// resolution first. A multi-stream projection does not keep that order.
/// </remarks>
internal static class AlertStreams
{
    public const string KeyPrefix = "alert/";

    public static string KeyOf(Guid id) => $"{KeyPrefix}{id}";

    public static Guid IdOf(string streamKey) => Guid.Parse(streamKey[KeyPrefix.Length..]);

    /// <summary>The commit fails if someone else has appended an event since the alert was read.</summary>
    public static Alert Append(IDocumentSession session, Alert alert, AlertEvent change)
    {
        var changed = alert.After(change);
        session.Events.Append(KeyOf(alert.Id), changed.EventCount, change);
        AlertRows.Save(session, [changed]);
        return changed;
    }

    /// <param name="events">One alert's, oldest first.</param>
    public static Alert Fold(Guid id, IEnumerable<AlertEvent> events) =>
        events.Skip(1).Aggregate(Alert.From(id, (AlertRaised)events.First()), (alert, change) => alert.After(change));

    /// <summary>The same alerts in the same order, each with its whole evidence.</summary>
    public static async Task<List<Alert>> WithDetailsAsync(
        IQuerySession session, IReadOnlyList<Alert> alerts, CancellationToken cancellation)
    {
        var streams = await EventsAsync(session, alerts.Where(alert => !alert.HasDetails).Select(alert => alert.Id), cancellation);
        return [.. alerts.Select(alert => WithDetails(alert, streams[alert.Id]))];
    }

    /// <param name="events">The alert's own, oldest first.</param>
    public static Alert WithDetails(Alert alert, IEnumerable<AlertEvent> events) =>
        events.FirstOrDefault() is AlertRaised raised ? alert.WithDetails(raised.Evidence) : alert;

    /// <summary>The events of these alerts in their order, by the alert's id.</summary>
    public static async Task<ILookup<Guid, AlertEvent>> EventsAsync(
        IQuerySession session, IEnumerable<Guid> ids, CancellationToken cancellation)
    {
        var events = await Streams.ReadAsync(session, [.. ids.Distinct().Select(KeyOf)], cancellation);
        return events.ToLookup(recorded => IdOf(recorded.StreamKey!), recorded => (AlertEvent)recorded.Data);
    }
}
