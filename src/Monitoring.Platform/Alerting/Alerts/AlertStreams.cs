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

    /// <summary>Each alert's acknowledgements, oldest first. They come from its events, since it stores only the latest.</summary>
    public static async Task<ILookup<Guid, Acknowledgement>> AcknowledgementsAsync(
        IQuerySession session, IEnumerable<Alert> alerts, CancellationToken cancellation)
    {
        string[] keys = [.. alerts.Where(alert => alert.Acknowledgement is not null).Select(alert => KeyOf(alert.Id))];
        var events = await session.Events.QueryAllRawEvents()
            .Where(recorded => recorded.StreamKey!.IsOneOf(keys))
            .ToListAsync(cancellation);
        return events
            .Where(recorded => recorded.Data is AlertAcknowledged)
            .OrderBy(recorded => recorded.Version)
            .ToLookup(recorded => IdOf(recorded.StreamKey!), recorded => Acknowledgement.Of((AlertAcknowledged)recorded.Data));
    }

    private static string KeyOf(Guid id) => $"{KeyPrefix}{id}";
}
