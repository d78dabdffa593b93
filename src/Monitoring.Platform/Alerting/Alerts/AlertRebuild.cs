using Marten;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// Makes a tenant's stored alerts and cases again from their events. It overwrites them in place, a batch at a time, so people can go on
/// reading and changing them. Scans wait for it, because one that found an open alert missing would raise it again.
/// </summary>
internal static class AlertRebuild
{
    public static async Task RunAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var scanLock = await ScanLock.TakeAsync(store, tenant, cancellation);
        await using var session = store.QuerySession(tenant);

        var alertKeys = await Streams.KeysAsync(session, AlertStreams.KeyPrefix, cancellation);
        await AlertLock.InBatchesAsync(store, tenant, alertKeys.Select(AlertStreams.IdOf).Order(), RebuildAlertsAsync, cancellation);

        var caseKeys = await Streams.KeysAsync(session, CaseStreams.KeyPrefix, cancellation);
        await AlertLock.InBatchesAsync(store, tenant, caseKeys.Select(CaseStreams.IdOf).Order(), RebuildCasesAsync, cancellation);
    }

    private static async Task RebuildAlertsAsync(IDocumentSession session, Guid[] ids, CancellationToken cancellation)
    {
        var streams = await AlertStreams.EventsAsync(session, ids, cancellation);
        AlertRows.Save(session, [.. streams.OrderBy(stream => stream.Key).Select(stream => AlertStreams.Fold(stream.Key, stream))]);
        await session.SaveChangesAsync(cancellation);
    }

    private static async Task RebuildCasesAsync(IDocumentSession session, Guid[] ids, CancellationToken cancellation)
    {
        var streams = await CaseStreams.EventsAsync(session, ids, cancellation);
        CaseRows.Save(session, streams.Select(stream => CaseStreams.Fold(stream.Key, stream)!));
        await session.BeginWriteAsync(cancellation);
        await CaseRows.LockAsync(session, cancellation);
        await session.SaveChangesAsync(cancellation);
    }
}
