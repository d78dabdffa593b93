using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Packs;

/// <summary>
/// Keeps a subscription for each recipient of a group's packs. That gives a pack what every other message has: retries, a log, a link
/// to unsubscribe, and an owner who must still have access when it is sent.
/// </summary>
internal static class PackSubscriptions
{
    public static Failure SetOnTheGroup { get; } = Failure.Conflict(
        "subscription-belongs-to-pack", "The recipients of a board pack are set in its group's mailing, and not as subscriptions.");

    public static async Task<List<Subscription>> OfGroupAsync(IQuerySession session, string group, CancellationToken cancellation) =>
        [.. await session.Query<Subscription>().Where(subscription => subscription.Group == group).ToListAsync(cancellation)];

    public static Subscription? Of(this List<Subscription> subscriptions, string address) =>
        subscriptions.Find(subscription => subscription.Target.Equals(address, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Gives each recipient a subscription that is on, unless they have unsubscribed, and deletes those of former recipients. The
    /// caller holds the <see cref="AlertLock"/>.
    /// </summary>
    public static async Task<Failure?> MatchAsync(
        IDocumentSession session, PackMailingSet settings, IChannel email, DateTimeOffset now, CancellationToken cancellation)
    {
        var stored = await OfGroupAsync(session, settings.Group, cancellation);
        var added = settings.Recipients.Count - stored.Count;
        if (added > 0 && await session.Query<Subscription>().CountAsync(cancellation) + added > SubscriptionCommands.MaxSubscriptions)
            return SubscriptionCommands.TooMany;

        foreach (var address in settings.Recipients)
        {
            var before = stored.Of(address);
            if (before?.Stopped == StopReason.Unsubscribed)
                continue;

            var subscription = before ?? Create(session.TenantId, settings, address, email, now);
            StoredSubscriptions.Save(session, subscription with { Owner = settings.By, Stopped = null }, before);
        }

        foreach (var former in stored.Where(one => !settings.Recipients.Contains(one.Target, StringComparer.OrdinalIgnoreCase)))
        {
            session.Delete(former);
            StoredSubscriptions.DeleteMessages(session, former.Id);
        }

        return null;
    }

    private static Subscription Create(string tenant, PackMailingSet settings, string address, IChannel email, DateTimeOffset now) =>
        new(Guid.CreateVersion7(), tenant, Channel.Email, address, email.NewSecret(), settings.By, now)
        {
            About = Interest.Packs,
            Group = settings.Group,
        };
}
