using Marten;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>
/// The link in every e-mail. Opening it only asks, since mail scanners open links; posting to it (RFC 8058) unsubscribes.
/// </summary>
internal static class Unsubscribe
{
    public const string Route = "/unsubscribe/{token}";

    public static string PathOf(Subscription subscription) => $"/unsubscribe/{subscription.Secret}";

    public static async Task<IResult> AskAsync(string token, IDocumentStore store, CancellationToken cancellation) =>
        await FindAsync(token, store, cancellation) switch
        {
            null => Unknown(),
            { Stopped: Stop.Unsubscribed } subscription => Stopped(subscription),
            var subscription => PlainPage.Of(
                $"Stop sending alerts to {subscription.Target}?",
                """<form method="post"><button>Unsubscribe · Відписатися</button></form>"""),
        };

    public static async Task<IResult> ConfirmAsync(string token, IDocumentStore store, CancellationToken cancellation)
    {
        if (await FindAsync(token, store, cancellation) is not { } subscription)
            return Unknown();
        await using var session = store.LightweightSession(subscription.Tenant);
        SubscriptionCommands.Halt(session, subscription, Stop.Unsubscribed);
        await session.SaveChangesAsync(cancellation);
        return Stopped(subscription);
    }

    private static async Task<Subscription?> FindAsync(string token, IDocumentStore store, CancellationToken cancellation)
    {
        foreach (var database in store.DatabaseIds())
        {
            await using var session = store.QuerySession(database);
            if (await session.Query<Subscription>()
                .FirstOrDefaultAsync(one => one.AnyTenant() && one.Secret == token, cancellation) is { } found)
                return found.Channel == Channel.Email ? found : null;
        }

        return null;
    }

    private static ContentHttpResult Stopped(Subscription subscription) =>
        PlainPage.Of($"No more alerts will be sent to {subscription.Target}.");

    private static ContentHttpResult Unknown() =>
        PlainPage.Of("This link belongs to no subscription.", status: StatusCodes.Status404NotFound);
}
