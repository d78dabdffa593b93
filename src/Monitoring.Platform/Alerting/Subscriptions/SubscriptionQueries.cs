using Marten;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>Which channels this installation can deliver on.</summary>
/// <param name="Notice">Why e-mail is off.</param>
public sealed record Channels(bool Webhook, bool Email, string? Notice)
{
    public static Channels Get(Requires<Can.Read> access, DeliverySettings settings)
    {
        access.Check();
        return new(true, settings.EmailIsOn, settings.EmailIsOn ? null : DeliverySettings.EmailIsOff);
    }
}

public static class SubscriptionQueries
{
    public static async Task<Page<SubscriptionView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, CallerLookup callers,
        DeliverySettings settings, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var all = await session.Query<Subscription>().OrderBy(one => one.Id).ToListAsync(cancellation);
        var page = paging.Slice(all.Where(one => one.IsManagedBy(caller)));
        var views = new List<SubscriptionView>();
        foreach (var subscription in page.Items)
            views.Add(await ViewAsync(session, subscription, callers, settings, cancellation));
        return new(views, page.Next);
    }

    public static async Task<Answer<SubscriptionView>> GetAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, CallerLookup callers,
        DeliverySettings settings, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        return await SubscriptionCommands.FindAsync(session, id, caller, cancellation) is { } subscription
            ? await ViewAsync(session, subscription, callers, settings, cancellation)
            : SubscriptionCommands.NoSuchSubscription;
    }

    /// <param name="status">pending, delivered, failed or cancelled.</param>
    public static async Task<Answer<Page<DeliveryView>>> DeliveriesAsync(
        Guid id, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store,
        CancellationToken cancellation, string? status = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        if (await SubscriptionCommands.FindAsync(session, id, caller, cancellation) is null)
            return SubscriptionCommands.NoSuchSubscription;
        var messages = await OutgoingRows.FindAsync(
            session, id, cancellation, null, Parameters.Choice<DeliveryStatus>("status", status), paging.After<Guid?>(), paging.Size + 1);
        return paging.Of(messages.ConvertAll(DeliveryView.Of), view => view.Id);
    }

    /// <summary>An owner's going shows at once, not only when the next scan finds it.</summary>
    private static async Task<SubscriptionView> ViewAsync(
        IQuerySession session, Subscription subscription, CallerLookup callers, DeliverySettings settings, CancellationToken cancellation)
    {
        if (subscription.Stopped is null && await callers.FindAsync(subscription.Tenant, subscription.Owner, cancellation) is null)
            subscription = subscription with { Stopped = Stop.OwnerGone };
        return SubscriptionView.Of(
            subscription, settings, (await OutgoingRows.FindAsync(session, subscription.Id, cancellation)).FirstOrDefault());
    }
}
