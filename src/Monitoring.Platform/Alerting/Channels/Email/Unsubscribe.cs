using Marten;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>
/// The link in every e-mail. Opening it only asks, since mail scanners open links. Posting to it unsubscribes (RFC 8058).
/// </summary>
internal static class Unsubscribe
{
    public const string Route = "/unsubscribe/{token}";

    public static string PathOf(Subscription subscription) => $"/unsubscribe/{subscription.Secret}";

    public static async Task<IResult> AskAsync(string token, IDocumentStore store, CancellationToken cancellation)
    {
        if (await FindAsync(token, store, cancellation) is not { } subscription)
            return UnknownLinkPage();
        if (subscription.Stopped == StopReason.Unsubscribed)
            return UnsubscribedPage(subscription);
        return PlainPage.Of(
            $"Stop sending {WhatIsSent(subscription)} to {subscription.Target}?",
            """<form method="post"><button>Unsubscribe · Відписатися</button></form>""");
    }

    public static async Task<IResult> ConfirmAsync(string token, IDocumentStore store, CancellationToken cancellation)
    {
        if (await FindAsync(token, store, cancellation) is not { } subscription)
            return UnknownLinkPage();

        await using var session = store.LightweightSession(subscription.Tenant);
        StoredSubscriptions.Stop(session, subscription, StopReason.Unsubscribed);
        await session.SaveChangesAsync(cancellation);
        return UnsubscribedPage(subscription);
    }

    /// <summary>The link names no tenant, so every database is searched. Another channel's secret is not a token.</summary>
    private static async Task<Subscription?> FindAsync(string token, IDocumentStore store, CancellationToken cancellation)
    {
        foreach (var database in store.DatabaseIds())
        {
            await using var session = store.QuerySession(database);
            var found = await session.Query<Subscription>()
                .FirstOrDefaultAsync(subscription => subscription.AnyTenant() && subscription.Secret == token, cancellation);
            if (found is not null)
                return found.Channel == Channel.Email ? found : null;
        }

        return null;
    }

    private static string WhatIsSent(Subscription subscription) => subscription.About == Interest.Packs ? "board packs" : "alerts";

    private static ContentHttpResult UnsubscribedPage(Subscription subscription) =>
        PlainPage.Of($"No more {WhatIsSent(subscription)} will be sent to {subscription.Target}.");

    private static ContentHttpResult UnknownLinkPage() =>
        PlainPage.Of("This link belongs to no subscription.", status: StatusCodes.Status404NotFound);
}
