using Marten;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// Makes a tenant's stored alerts and cases again from their events. It overwrites them in place, under the tenant's lock, because
/// a scan that found an open alert missing would raise it again.
/// </summary>
internal static class AlertRebuild
{
    private const int AlertsPerCommit = 1_000;

    public static async Task RunAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        var session = alertLock.Session;
        var streamKeys = await Streams.KeysAsync(session, AlertStreams.KeyPrefix, cancellation);

        foreach (var keys in streamKeys.Chunk(AlertsPerCommit))
        {
            foreach (var stream in await AlertStreams.EventsAsync(session, keys, cancellation))
                session.Store(Fold(stream.Key, [.. stream]));
            await session.SaveChangesAsync(cancellation);
        }

        await CaseStreams.RebuildAsync(session, cancellation);
    }

    private static Alert Fold(Guid id, AlertEvent[] events)
    {
        var alert = Alert.From(id, (AlertRaised)events[0]);
        foreach (var change in events.Skip(1))
            alert = alert.After(change);
        return alert;
    }
}
