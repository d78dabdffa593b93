using System.Diagnostics.Metrics;
using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>
/// Makes one attempt at one message, and records it. It holds no connection to the database while the receiver takes its time.
/// </summary>
internal sealed partial class DeliverySender(
    IDocumentStore store, CallerLookup callers, WebhookSender webhooks, EmailSender email, TimeProvider clock, IMeterFactory meters,
    ILogger<DeliverySender> log)
{
    private readonly TaggedCounter attempts = new(
        meters, "monitoring.deliveries", "{attempt}", "Attempts, by the status that they left the message in.", "status", "delivered",
        "failed");

    /// <returns>False if nothing was due.</returns>
    public async Task<bool> SendNextAsync(Deliver to, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(to.Tenant);
        if (await OutgoingRows.ClaimAsync(session, to.Subscription, clock.GetUtcNow(), cancellation) is not { } message)
            return false;

        using var activity = PlatformTelemetry.Traces.StartActivity("deliver")?.SetTag("tenant", to.Tenant).SetTag("type", message.Type);
        var result = await TrySendAsync(session, message, cancellation);
        var now = clock.GetUtcNow();
        message = message.After(result, now);

        // Read again, since it may have been changed or deleted while the receiver took its time.
        if (await session.LoadAsync<Subscription>(to.Subscription, CancellationToken.None) is not { } subscription)
            OutgoingRows.Delete(session, to.Subscription);
        else
            Record(session, subscription, message, result, now);
        await session.SaveChangesAsync(CancellationToken.None);
        attempts.Add(message.Status.Word());
        return true;
    }

    private static void Record(IDocumentSession session, Subscription subscription, Outgoing message, SendResult result, DateTimeOffset now)
    {
        OutgoingRows.Save(session, message);
        if (result.Sent == Sent.Gone)
            SubscriptionCommands.Halt(session, subscription, Stop.Gone);
        if (result.NotBefore(now) is { } asked)
            OutgoingRows.Postpone(session, subscription.Id, asked);
    }

    private async Task<SendResult> TrySendAsync(IDocumentSession session, Outgoing message, CancellationToken cancellation)
    {
        if (await session.LoadAsync<Subscription>(message.Subscription, cancellation) is not { Stopped: null } subscription)
            return new(Sent.Withheld, "The subscription is stopped.");
        if (await callers.FindAsync(session.TenantId, subscription.Owner, cancellation) is not { } owner
            || (message.Alert is not null && !Alert.IsVisible(message.Enterprise, owner)))
        {
            return new(Sent.Withheld, "The subscription's owner may no longer see this.");
        }

        try
        {
            return subscription.Channel == Channel.Webhook
                ? await webhooks.SendAsync(subscription, message, cancellation)
                : await email.SendAsync(subscription, message, owner, await session.TenantAsync(cancellation), cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            LogFault(error, message.Id);
            return new(Sent.TryAgain, "A fault in the platform, which the operator's log describes.");
        }
    }

    [LoggerMessage(LogLevel.Error, "Message {Message} could not be sent.")]
    private partial void LogFault(Exception error, Guid message);
}
