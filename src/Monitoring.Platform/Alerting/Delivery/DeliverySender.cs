using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>
/// Makes one attempt at one message, and records it. It holds no database connection while it waits for the receiver.
/// </summary>
internal sealed partial class DeliverySender(
    IDocumentStore store, CallerLookup callers, ChannelRegistry channels, TimeProvider clock, PlatformCounters counters,
    ILogger<DeliverySender> log)
{
    /// <returns>False if nothing was due.</returns>
    public async Task<bool> SendNextAsync(Deliver command, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(command.Tenant);
        var message = await OutgoingRows.ClaimAsync(session, command.Subscription, clock.GetUtcNow(), cancellation);
        if (message is null)
            return false;

        using var activity = PlatformTelemetry.Traces.StartActivity("deliver");
        activity?.SetTag("tenant", command.Tenant).SetTag("type", message.Type);

        var result = await TrySendAsync(session, message, cancellation);
        var now = clock.GetUtcNow();
        var attempted = message.AfterAttempt(result, now);
        await RecordAsync(session, attempted, result, now);
        counters.Deliveries.Add(attempted.Status.Word());
        return true;
    }

    /// <summary>This cannot be cancelled: a message that was sent but not recorded would be sent again.</summary>
    private static async Task RecordAsync(IDocumentSession session, OutgoingMessage message, SendResult result, DateTimeOffset now)
    {
        // The subscription is read again, because it may have been changed or deleted during the attempt.
        var subscription = await session.LoadAsync<Subscription>(message.Subscription, CancellationToken.None);
        if (subscription is null)
        {
            OutgoingRows.Delete(session, message.Subscription);
        }
        else
        {
            OutgoingRows.Save(session, message);
            if (result.Outcome == SendOutcome.Gone)
                StoredSubscriptions.Stop(session, subscription, StopReason.Gone);
            if (result.NotBefore(now) is { } retryAfter)
                OutgoingRows.Postpone(session, subscription.Id, retryAfter);
        }

        await session.SaveChangesAsync(CancellationToken.None);
    }

    private async Task<SendResult> TrySendAsync(IDocumentSession session, OutgoingMessage message, CancellationToken cancellation)
    {
        var subscription = await session.LoadAsync<Subscription>(message.Subscription, cancellation);
        if (subscription is not { Stopped: null })
            return new(SendOutcome.Withheld, UserMessage.Of("delivery-subscription-stopped", "The subscription is stopped."));

        // The owner's rights are checked at every attempt, since a retry can come days after the alert.
        var owner = await callers.FindAsync(session.TenantId, subscription.Owner, cancellation);
        if (owner is null || (message.Alert is not null && !Alert.IsVisible(message.Enterprise, owner)))
            return SendResult.HiddenFromOwner;

        try
        {
            return await channels[subscription.Channel].SendAsync(subscription, message, owner, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            LogFault(error, message.Id);
            var detail = UserMessage.Of("delivery-platform-fault", "A fault in the platform, which the operator's log describes.");
            return new(SendOutcome.TryAgain, detail);
        }
    }

    [LoggerMessage(LogLevel.Error, "Message {Message} could not be sent.")]
    private partial void LogFault(Exception error, Guid message);
}
