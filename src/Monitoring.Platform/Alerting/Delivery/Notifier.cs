using Marten;
using Marten.Patching;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Puts messages on their way.</summary>
public sealed class Notifier(IDocumentStore store, Outbox outbox, CallerLookup callers, DeliverySettings settings, TimeProvider clock)
{
    /// <summary>For messages to a subscriber who is already known.</summary>
    internal DeliveryBatch Begin(string tenant) => new(outbox, tenant, [], settings, clock.GetUtcNow());

    /// <summary>For telling of alerts: with every subscription that is on and up to date, and its owner's present rights.</summary>
    internal async Task<DeliveryBatch> BeginAsync(string tenant, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        var subscribers = new List<(Subscription, Caller)>();
        foreach (var subscription in (await session.Query<Subscription>().ToListAsync(cancellation)).Where(one => one.MissedSince is null))
        {
            if (subscription.Stopped is null && await callers.FindAsync(tenant, subscription.Owner, cancellation) is { } owner)
            {
                subscribers.Add((subscription, owner));
                continue;
            }

            if (subscription.Stopped is null)
                SubscriptionCommands.Halt(session, subscription, Stop.OwnerGone);
            session.Patch<Subscription>(subscription.Id).Set(one => one.MissedSince, now);
        }

        await session.SaveChangesAsync(cancellation);
        return new(outbox, tenant, subscribers, settings, now);
    }

    /// <summary>
    /// Tells each subscription that is on again of the alerts raised meanwhile and still open, and of the end of those it knew of.
    /// The caller holds the tenant's turn.
    /// </summary>
    internal async Task CatchUpAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        foreach (var subscription in await session.Query<Subscription>().Where(one => one.MissedSince != null).ToListAsync(cancellation))
        {
            if (subscription.Stopped is not null || await callers.FindAsync(tenant, subscription.Owner, cancellation) is not { } owner)
                continue;
            await using var batch = new DeliveryBatch(outbox, tenant, [(subscription, owner)], settings, clock.GetUtcNow());
            await foreach (var alert in session.Query<Alert>().Where(alert => !alert.Untold).ToAsyncEnumerable(cancellation))
            {
                var knows = alert.WasToldBefore(subscription.MissedSince!.Value, subscription.MinSeverity);
                if (alert.Resolution is { } end ? knows && (alert.ResolutionToldAt ?? end.At) >= subscription.MissedSince : !knows)
                    batch.Tell(alert);
            }

            batch.Session.Patch<Subscription>(subscription.Id).Delete(one => one.MissedSince);
            await batch.CommitAsync(cancellation);
        }
    }

    /// <summary>Makes one e-mail of all that waits for each subscriber whose time has come. The caller holds the tenant's turn.</summary>
    internal async Task SendDueDigestsAsync(string tenant, CancellationToken cancellation)
    {
        await using var batch = Begin(tenant);
        var waiting = await batch.Session.Query<DigestPart>().Select(part => new { part.Subscription, part.At })
            .ToListAsync(cancellation);
        foreach (var own in waiting.GroupBy(part => part.Subscription, part => part.At))
        {
            var (id, subscription) = (own.Key, await batch.Session.LoadAsync<Subscription>(own.Key, cancellation));
            if (subscription is { Stopped: not (null or Stop.Unsubscribed) } || subscription?.DigestAfter(own.Min()) > clock.GetUtcNow())
                continue;
            var parts = await batch.Session.Query<DigestPart>().Where(part => part.Subscription == id).ToListAsync(cancellation);
            if (subscription is { Stopped: null })
                batch.Send(
                    subscription, Outgoing.Digested, new Digest([.. parts.OrderBy(part => part.At).SelectMany(part => part.Entries)]));
            batch.Session.DeleteWhere<DigestPart>(part => part.Subscription == id);
            await batch.CommitAsync(cancellation);
        }
    }
}
