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
    /// Sends what they missed to the subscriptions that have been turned on again. The caller holds the <see cref="AlertLock"/>.
    /// </summary>
    internal async Task CatchUpAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var behind = await session.Query<Subscription>().Where(stored => stored.MissedSince != null).ToListAsync(cancellation);
        foreach (var subscription in behind)
        {
            if (await FindSubscriberAsync(tenant, subscription, cancellation) is not { } subscriber)
                continue;

            await using var batch = new DeliveryBatch(outbox, channels, tenant, [subscriber], clock.GetUtcNow());
            if (subscription.About == Interest.Alerts)
                await NotifyOfMissedAlertsAsync(session, subscription, batch, cancellation);
            else
                await CaseNewsRecorder.AddOpenCasesAsync(batch.Session, subscription, clock.GetUtcNow(), cancellation);

            batch.Session.Patch<Subscription>(subscription.Id).Delete(stored => stored.MissedSince).Delete(stored => stored.ResendsOpen);
            await batch.CommitAsync(cancellation);
        }
    }

    /// <summary>
    /// Makes one message of the waiting entries of each subscriber whose digest is due. The caller holds the <see cref="AlertLock"/>.
    /// </summary>
    /// <param name="snapshot">Null if the scores are out of date. The digests then go out with no money or grades.</param>
    internal async Task SendDueDigestsAsync(string tenant, Snapshot? snapshot, CancellationToken cancellation)
    {
        await using var batch = OpenBatch(tenant);
        var waiting = await batch.Session.Query<DigestPart>()
            .Select(part => new { part.Subscription, part.At })
            .ToListAsync(cancellation);
        foreach (var times in waiting.GroupBy(part => part.Subscription, part => part.At))
        {
            var id = times.Key;
            var subscription = await batch.Session.LoadAsync<Subscription>(id, cancellation);
            if (subscription is not null && subscription.DigestMustWait(oldestEntry: times.Min(), clock.GetUtcNow()))
                continue;

            // If the subscription is deleted or its recipient has unsubscribed, the entries are dropped unsent.
            if (subscription is { Stopped: null })
            {
                var digest = await LoadDigestAsync(batch.Session, subscription, snapshot, cancellation);
                batch.AddMessage(subscription, MessageTypes.Digest, digest);
            }
            batch.Session.DeleteWhere<DigestPart>(part => part.Subscription == id);
            await batch.CommitAsync(cancellation);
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

    private static async Task NotifyOfMissedAlertsAsync(
        IQuerySession session, Subscription subscription, DeliveryBatch batch, CancellationToken cancellation)
    {
        var recipients = await RecipientRows.OwedAnEndAsync(session, cancellation, subscription.Id);
        var owedAnEnd = recipients.Select(recipient => recipient.Alert).ToHashSet();
        var alerts = session.Query<Alert>().Where(alert => !alert.NotificationPending);
        await foreach (var alert in alerts.ToAsyncEnumerable(cancellation))
        {
            if (MissedChange(alert, subscription, hasHadIt: owedAnEnd.Contains(alert.Id)) is { } change)
                batch.Notify(alert, change);
        }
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

    /// <summary>The money and grades are those of now, when the digest is made, and stay the same on every retry.</summary>
    private async Task<Digest> LoadDigestAsync(
        IQuerySession session, Subscription subscription, Snapshot? snapshot, CancellationToken cancellation)
    {
        var id = subscription.Id;
        var parts = await session.Query<DigestPart>().Where(part => part.Subscription == id).ToListAsync(cancellation);
        var entries = parts.OrderBy(part => part.At).SelectMany(part => part.Entries);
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
