using Marten;
using Monitoring.Platform.Access;
using Monitoring.Platform.Jobs;

namespace Monitoring.Platform.Delivery;

/// <summary>Puts messages on their way.</summary>
public sealed class Dispatcher(IDocumentStore store, Outbox outbox, Callers callers, DeliverySettings settings, TimeProvider clock)
{
    /// <summary>For messages to a subscriber who is already known.</summary>
    internal Dispatch Begin(string tenant) => new(outbox, tenant, [], settings, clock.GetUtcNow());

    /// <summary>For telling of alerts: with every subscription that is on, and its owner's present rights.</summary>
    internal async Task<Dispatch> BeginAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        var subscribers = new List<(Subscription, Caller)>();
        foreach (var subscription in (await session.Query<Subscription>().ToListAsync(cancellation)).Where(one => one.Stopped is null))
        {
            if (await callers.FindAsync(tenant, subscription.Owner, cancellation) is { } owner)
                subscribers.Add((subscription, owner));
            else
                SubscriptionCommands.Halt(session, subscription, Stop.OwnerGone);
        }

        await session.SaveChangesAsync(cancellation);
        return new(outbox, tenant, subscribers, settings, clock.GetUtcNow());
    }

    /// <summary>Makes one e-mail of all that waits for each subscriber whose time has come. The caller holds the tenant's turn.</summary>
    internal async Task SendDueDigestsAsync(string tenant, CancellationToken cancellation)
    {
        await using var dispatch = Begin(tenant);
        var waiting = await dispatch.Session.Query<DigestPart>().Select(part => new { part.Subscription, part.At }).ToListAsync(cancellation);
        foreach (var own in waiting.GroupBy(part => part.Subscription, part => part.At))
        {
            var (id, subscription) = (own.Key, await dispatch.Session.LoadAsync<Subscription>(own.Key, cancellation));
            if (subscription?.DigestAfter(own.Min()) > clock.GetUtcNow())
                continue;
            var parts = await dispatch.Session.Query<DigestPart>().Where(part => part.Subscription == id).ToListAsync(cancellation);
            if (subscription is { Stopped: null })
                dispatch.Send(subscription, Outgoing.Digested, new Digest([.. parts.OrderBy(part => part.At).SelectMany(part => part.Entries)]));
            dispatch.Session.DeleteWhere<DigestPart>(part => part.Subscription == id);
            await dispatch.CommitAsync(cancellation);
        }
    }
}
