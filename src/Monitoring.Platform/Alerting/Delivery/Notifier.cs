using Marten;
using Marten.Patching;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Risks;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Decides which subscribers get messages, and opens the batches that store those messages.</summary>
public sealed class Notifier(
    IDocumentStore store, Outbox outbox, CallerLookup callers, ChannelRegistry channels, TimeProvider clock,
    IOptions<DeliveryLogOptions> logOptions, RiskReader riskReader)
{
    /// <summary>Opens a batch for messages whose recipient the caller chooses.</summary>
    internal DeliveryBatch OpenBatch(string tenant) => new(outbox, channels, tenant, [], clock.GetUtcNow());

    /// <summary>
    /// Opens a batch that notifies every subscription to alerts that is on and has missed nothing. The others are marked as
    /// missing this scan, for <see cref="CatchUpAsync"/>.
    /// </summary>
    internal async Task<DeliveryBatch> OpenBatchForScanAsync(string tenant, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        var subscriptions = await session.Query<Subscription>().ToListAsync(cancellation);
        var subscribers = new List<Subscriber>();
        foreach (var subscription in subscriptions.Where(subscription => subscription is { About: Interest.Alerts, MissedSince: null }))
        {
            if (await FindSubscriberAsync(tenant, subscription, cancellation) is { } subscriber)
            {
                subscribers.Add(subscriber);
                continue;
            }

            if (subscription.Stopped is null)
                StoredSubscriptions.Stop(session, subscription, StopReason.OwnerGone);
            session.Patch<Subscription>(subscription.Id).Set(stored => stored.MissedSince, now);
        }

        await session.SaveChangesAsync(cancellation);
        return new(outbox, channels, tenant, subscribers, now);
    }

    /// <summary>
    /// Sends what they missed to the subscriptions that have been turned on again. The caller holds the <see cref="ScanLock"/>.
    /// </summary>
    internal async Task CatchUpAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var behind = await session.Query<Subscription>().Where(stored => stored.MissedSince != null).ToListAsync(cancellation);
        foreach (var subscription in behind.Where(stored => stored.Stopped is null || stored.CaughtUpTo is not null))
        {
            var hasMore = true;
            while (hasMore)
                hasMore = await CatchUpOneBatchAsync(tenant, subscription.Id, cancellation);
        }
    }

    /// <summary>
    /// Makes one message of the waiting entries of each subscriber whose digest is due. The caller holds the <see cref="ScanLock"/>.
    /// </summary>
    /// <param name="snapshot">Null if the scores are out of date. The digests then go out with no money or grades.</param>
    internal async Task SendDueDigestsAsync(string tenant, Snapshot? snapshot, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var waiting = await DigestPartRows.WaitingAsync(session, cancellation);
        foreach (var parts in waiting.GroupBy(part => part.Subscription))
        {
            var oldestEntry = parts.First().At;
            foreach (var inOneMessage in parts.InBatches(part => part.Entries, Digest.MaxEntries))
            {
                if (!await SendIfDueAsync(tenant, inOneMessage, oldestEntry, snapshot, cancellation))
                    break;
            }
        }
    }

    /// <summary>
    /// Lets go the messages that need wait no longer, and prunes the log. The caller holds the <see cref="AlertLock"/>, and has
    /// brought the alerts up to date, because they decide whether a message that a mute held back is still worth sending.
    /// </summary>
    internal async Task ReleaseAndPruneAsync(string tenant, AlertSettings alertSettings, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var batch = OpenBatch(tenant);
        var mutedCases = await CaseRows.MutedIdsAsync(batch.Session, now, cancellation);
        Guid[] mutesInForce = [.. alertSettings.Mutes.Where(mute => mute.IsInForce(now)).Select(mute => mute.Id), .. mutedCases];
        foreach (var subscription in await OutgoingRows.FindReleasableAsync(batch.Session, mutesInForce, cancellation))
        {
            OutgoingRows.Release(batch.Session, subscription, mutesInForce, now);
            batch.Wake(subscription);
        }

        DeliveryPruning.DeleteOlderThan(batch.Session, now.AddDays(-logOptions.Value.KeepDays));
        await batch.CommitAsync(cancellation);
    }

    /// <returns>The id of the last alert that it looked at. Null if no more follow.</returns>
    private static async Task<Guid?> NotifyOfMissedAlertsAsync(
        Subscription subscription, DeliveryBatch batch, CancellationToken cancellation)
    {
        var alerts = await AlertRows.AfterAsync(batch.Session, subscription.CaughtUpTo ?? Guid.Empty, AlertLock.BatchSize, cancellation);
        Guid[] ids = [.. alerts.Select(alert => alert.Id)];
        var recipients = await RecipientRows.OwedAnEndAsync(batch.Session, cancellation, subscription.Id, ids);
        var owedAnEnd = recipients.Select(recipient => recipient.Alert).ToHashSet();
        foreach (var alert in alerts.Where(alert => !alert.NotificationPending))
        {
            if (MissedChange(alert, subscription, hasHadIt: owedAnEnd.Contains(alert.Id)) is { } change)
                batch.Notify(alert, change);
        }

        return ids.Length == AlertLock.BatchSize ? ids[^1] : null;
    }

    /// <summary>What a subscription that was skipped by some scans must now be told of the alert, if anything.</summary>
    private static AlertChange? MissedChange(Alert alert, Subscription subscription, bool hasHadIt)
    {
        if (alert.Resolution is not null)
            return hasHadIt ? AlertChange.Resolved : null;

        var missedSince = subscription.MissedSince!.Value;
        var missedRaising = !hasHadIt && !alert.WasNotifiedBefore(missedSince, subscription.MinSeverity);
        if (missedRaising || subscription.ResendsOpen)
            return AlertChange.Raised;

        var missedWorsening = missedSince != Subscription.Always && alert.Worsening?.At >= missedSince;
        return missedWorsening ? AlertChange.Worsened : null;
    }

    /// <summary>Each batch commits with how far it has got, so a scan that is cut off sends nothing twice.</summary>
    /// <returns>Whether more is left.</returns>
    private async Task<bool> CatchUpOneBatchAsync(string tenant, Guid id, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        if (await alertLock.Session.LoadAsync<Subscription>(id, cancellation) is not { MissedSince: not null } subscription)
            return false;
        if (await FindSubscriberAsync(tenant, subscription, cancellation) is not { } subscriber)
        {
            // The scan goes on without it, and may change the alerts that it has been told of. So it must start again.
            alertLock.Session.Patch<Subscription>(id).Delete(stored => stored.CaughtUpTo);
            await alertLock.Session.SaveChangesAsync(cancellation);
            return false;
        }

        await using var batch = new DeliveryBatch(outbox, channels, tenant, [subscriber], clock.GetUtcNow());
        Guid? reached = null;
        if (subscription.About == Interest.Alerts)
            reached = await NotifyOfMissedAlertsAsync(subscription, batch, cancellation);
        else
            await CaseNewsRecorder.AddOpenCasesAsync(batch.Session, subscription, clock.GetUtcNow(), cancellation);

        var patch = batch.Session.Patch<Subscription>(id);
        if (reached is null)
            patch.Delete(stored => stored.CaughtUpTo).Delete(stored => stored.MissedSince).Delete(stored => stored.ResendsOpen);
        else
            patch.Set(stored => stored.CaughtUpTo, reached);
        await batch.CommitAsync(cancellation);
        return reached is not null;
    }

    /// <param name="parts">Of one subscription, oldest first.</param>
    /// <returns>Whether its digest was due.</returns>
    private async Task<bool> SendIfDueAsync(
        string tenant, List<WaitingPart> parts, DateTimeOffset oldestEntry, Snapshot? snapshot, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        var subscription = await alertLock.Session.LoadAsync<Subscription>(parts[0].Subscription, cancellation);
        if (subscription is not null && subscription.DigestMustWait(oldestEntry, clock.GetUtcNow()))
            return false;

        // If the subscription is deleted or its recipient has unsubscribed, the entries are dropped unsent.
        await using var batch = OpenBatch(tenant);
        Guid[] ids = [.. parts.Select(part => part.Id)];
        if (subscription is { Stopped: null })
        {
            var digest = await LoadDigestAsync(batch.Session, subscription, ids, snapshot, cancellation);
            if (digest.Entries.Count > 0)
                batch.AddMessage(subscription, MessageTypes.Digest, digest);
        }

        batch.Session.DeleteWhere<DigestPart>(part => part.Id.IsOneOf(ids));
        await batch.CommitAsync(cancellation);
        return true;
    }

    /// <summary>The money and grades are those of now, when the digest is made, and stay the same on every retry.</summary>
    private async Task<Digest> LoadDigestAsync(
        IQuerySession session, Subscription subscription, Guid[] partIds, Snapshot? snapshot, CancellationToken cancellation)
    {
        var parts = await session.LoadManyAsync<DigestPart>(cancellation, partIds);
        var entries = parts.OrderBy(part => Array.IndexOf(partIds, part.Id)).SelectMany(part => part.Entries);
        if (snapshot is null)
            return new([.. entries]);

        // An exposure is the tenant's own business, so a submitter is not told the money at risk.
        var owner = await callers.FindAsync(session.TenantId, subscription.Owner, cancellation);
        var showsMoney = owner?.Role.Has(Permission.ReadPeers) == true;
        var risks = new SubjectRisks(await riskReader.LatestAsync(snapshot, cancellation), snapshot.Engine);
        return new([.. entries.Select(entry => entry.WithRisk(risks, showsMoney))]) { ShowsMoney = showsMoney };
    }

    /// <summary>Null if the subscription is stopped, or its owner is gone.</summary>
    private async Task<Subscriber?> FindSubscriberAsync(string tenant, Subscription subscription, CancellationToken cancellation)
    {
        if (subscription.Stopped is not null)
            return null;
        var owner = await callers.FindAsync(tenant, subscription.Owner, cancellation);
        return owner is null ? null : new(subscription, owner);
    }
}
