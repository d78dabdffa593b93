using Marten;
using Marten.Patching;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Appends the events of cases, and stores their new states and who must be told in the same transaction.</summary>
public sealed class CaseWriter(IDocumentStore store, CaseNewsRecorder news)
{
    /// <summary>The caller holds the <see cref="AlertLock"/>, and has read the cases under it.</summary>
    internal async Task CommitAsync(string tenant, IReadOnlyList<CaseUpdate> updates, CancellationToken cancellation)
    {
        if (updates.Count == 0)
            return;

        var append = new BulkAppend(store);
        foreach (var update in updates)
            append.Add(CaseStreams.KeyOf(update.After.Id), update.Before?.Version ?? 0, update.Events);

        await using var session = store.LightweightSession(tenant);
        CaseRows.Save(session, updates.Select(update => update.After));
        await news.AddAsync(session, updates, cancellation);
        if (updates.Any(update => update.After.MutedUntil != update.Before?.MutedUntil))
            AskForScan(session);

        await session.BeginWriteAsync(cancellation);
        await append.WriteAsync(session, cancellation);
        await CaseRows.LockAsync(session, cancellation);
        await session.SaveChangesAsync(cancellation);
    }

    /// <summary>Only a scan that evaluates the rules sends what a mute kept back, and works out when the next mute ends.</summary>
    private static void AskForScan(IDocumentSession session) => session.Patch<ScanCheckpoint>(session.TenantId)
        .Set(checkpoint => checkpoint.NextDeadline, DateTimeOffset.UnixEpoch)
        .Set(checkpoint => checkpoint.LastRequest, Guid.NewGuid());
}
