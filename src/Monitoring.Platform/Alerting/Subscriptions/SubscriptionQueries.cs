using Marten;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Subscriptions;

public static class SubscriptionQueries
{
    public static async Task<Page<SubscriptionView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, CallerLookup callers,
        ChannelRegistry channels, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var all = await session.Query<Subscription>().OrderBy(subscription => subscription.Id).ToListAsync(cancellation);
        var page = paging.Slice(all.Where(subscription => subscription.IsManagedBy(caller)));

        var views = new List<SubscriptionView>();
        foreach (var subscription in page.Items)
            views.Add(await ViewAsync(session, subscription, callers, channels, cancellation));
        return new(views, page.Next);
    }

    public static async Task<Answer<SubscriptionView>> GetAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, CallerLookup callers,
        ChannelRegistry channels, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        if (await StoredSubscriptions.FindAsync(session, id, caller, cancellation) is not { } subscription)
            return StoredSubscriptions.NotFound;
        return await ViewAsync(session, subscription, callers, channels, cancellation);
    }

    internal static async Task<SubscriptionView> ViewAsync(
        IQuerySession session, Subscription subscription, CallerLookup callers, ChannelRegistry channels, CancellationToken cancellation)
    {
        // Only the next scan will store that the owner is gone, but the view shows it at once.
        if (subscription.Stopped is null && await callers.FindAsync(subscription.Tenant, subscription.Owner, cancellation) is null)
            subscription = subscription with { Stopped = StopReason.OwnerGone };

        var newest = await OutgoingRows.FindAsync(session, subscription.Id, cancellation, limit: 1);
        return SubscriptionView.Of(subscription, channels[subscription.Channel], newest.FirstOrDefault());
    }
}
