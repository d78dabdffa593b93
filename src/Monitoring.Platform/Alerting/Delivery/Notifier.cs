using Marten;
using Marten.Patching;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Decides which subscribers get messages, and opens the batches that store those messages.</summary>
public sealed class Notifier(
    IDocumentStore store, Outbox outbox, CallerLookup callers, ChannelRegistry channels, TimeProvider clock,
    IOptions<DeliveryLogOptions> logOptions)
{
    /// <summary>Opens a batch for messages whose recipient the caller chooses.</summary>
    internal DeliveryBatch OpenBatch(string tenant) => new(outbox, channels, tenant, [], clock.GetUtcNow());

    /// <summary>
    /// Opens a batch that notifies every subscription that is on and has missed nothing. The others are marked as missing
    /// this scan, for <see cref="CatchUpAsync"/>.
    /// </summary>
    internal async Task<DeliveryBatch> OpenBatchForScanAsync(string tenant, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        var subscriptions = await session.Query<Subscription>().ToListAsync(cancellation);
        var subscribers = new List<Subscriber>();
        foreach (var subscription in subscriptions.Where(subscription => subscription.MissedSince is null))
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
            var recipients = await RecipientRows.OwedAnEndAsync(session, cancellation, subscription.Id);
            var owedAnEnd = recipients.Select(recipient => recipient.Alert).ToHashSet();
            var alerts = session.Query<Alert>().Where(alert => !alert.NotificationPending);
            await foreach (var alert in alerts.ToAsyncEnumerable(cancellation))
            {
                if (MissedChange(alert, subscription, hasHadIt: owedAnEnd.Contains(alert.Id)) is { } change)
                    batch.Notify(alert, change);
            }

            batch.Session.Patch<Subscription>(subscription.Id).Delete(stored => stored.MissedSince).Delete(stored => stored.ResendsOpen);
            await batch.CommitAsync(cancellation);
        }
    }

    /// <summary>
    /// Makes one message of the waiting entries of each subscriber whose digest is due. The caller holds the <see cref="AlertLock"/>.
    /// </summary>
    internal async Task SendDueDigestsAsync(string tenant, CancellationToken cancellation)
    {
        await using var batch = OpenBatch(tenant);
        var waiting = await batch.Session.Query<DigestPart>()
            .Select(part => new { part.Subscription, part.At })
            .ToListAsync(cancellation);
        foreach (var times in waiting.GroupBy(part => part.Subscription, part => part.At))
        {
            var id = times.Key;
            var subscription = await batch.Session.LoadAsync<Subscription>(id, cancellation);
            if (subscription is not null && DigestMustWait(subscription, oldestEntry: times.Min()))
                continue;

            // If the subscription is deleted or its recipient has unsubscribed, the entries are dropped unsent.
            if (subscription is { Stopped: null })
                batch.AddMessage(subscription, MessageTypes.Digest, await LoadDigestAsync(batch.Session, id, cancellation));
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
        Guid[] mutesInForce = [.. alertSettings.Mutes.Where(mute => mute.IsInForce(now)).Select(mute => mute.Id)];
        foreach (var subscription in await OutgoingRows.FindReleasableAsync(batch.Session, mutesInForce, cancellation))
        {
            OutgoingRows.Release(batch.Session, subscription, mutesInForce, now);
            batch.Wake(subscription);
        }

        DeliveryPruning.DeleteOlderThan(batch.Session, now.AddDays(-logOptions.Value.KeepDays));
        await batch.CommitAsync(cancellation);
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

    private static async Task<Digest> LoadDigestAsync(IQuerySession session, Guid subscription, CancellationToken cancellation)
    {
        var parts = await session.Query<DigestPart>().Where(part => part.Subscription == subscription).ToListAsync(cancellation);
        return new([.. parts.OrderBy(part => part.At).SelectMany(part => part.Entries)]);
    }

    /// <summary>A stopped subscription keeps its entries if it can be turned on again.</summary>
    private bool DigestMustWait(Subscription subscription, DateTimeOffset oldestEntry)
    {
        var mayResume = subscription.Stopped is not (null or StopReason.Unsubscribed);
        return mayResume || subscription.DigestDueAfter(oldestEntry) > clock.GetUtcNow();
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
