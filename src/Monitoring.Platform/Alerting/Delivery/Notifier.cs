using Marten;
using Marten.Patching;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Decides which subscribers get messages, and opens the batches that store those messages.</summary>
public sealed class Notifier(IDocumentStore store, Outbox outbox, CallerLookup callers, ChannelRegistry channels, TimeProvider clock)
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
            var alerts = session.Query<Alert>().Where(alert => !alert.NotificationPending);
            await foreach (var alert in alerts.ToAsyncEnumerable(cancellation))
            {
                if (WasMissed(alert, subscription.MissedSince!.Value, subscription.MinSeverity))
                    batch.Notify(alert);
            }

            batch.Session.Patch<Subscription>(subscription.Id).Delete(stored => stored.MissedSince);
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

    /// <summary>A subscriber missed an open alert that it never heard of, and the end of one that it knew as open.</summary>
    private static bool WasMissed(Alert alert, DateTimeOffset missedSince, AlertSeverity minSeverity)
    {
        var knowsOfRaising = alert.WasNotifiedBefore(missedSince, minSeverity);
        if (alert.Resolution is not { } resolution)
            return !knowsOfRaising;

        var resolutionNotifiedAt = alert.ResolutionNotifiedAt ?? resolution.At;
        return knowsOfRaising && resolutionNotifiedAt >= missedSince;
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
