using System.Diagnostics;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;

namespace Monitoring.Platform.Alerting.Delivery;

/// <param name="Delivery">One message from the log. Left out, it is all that failed or were cancelled.</param>
public sealed record Redeliver(Guid? Delivery = null);

public sealed record Redelivered(int Queued);

/// <summary>Messages that a person asks for: a test, or an old one again.</summary>
public static class ManualDelivery
{
    private static readonly Failure IsStopped =
        Failure.Conflict("subscription-stopped", "The subscription is stopped. Turn it on first.");

    private static readonly TimeSpan WaitTimeout = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <param name="wait">Answer only after the first attempt.</param>
    public static async Task<Answer<DeliveryView>> TestAsync(
        Guid id, Requires<Can.Read> access, Notifier notifier, ChannelRegistry channels, TimeProvider clock,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using var batch = notifier.OpenBatch(caller.Tenant);
        if (await StoredSubscriptions.FindAsync(batch.Session, id, caller, cancellation) is not { } subscription)
            return StoredSubscriptions.NotFound;
        if (subscription.Stopped is not null)
            return IsStopped;

        var payload = channels[subscription.Channel].TestPayload(caller.Tenant, clock.GetUtcNow());
        var messageId = batch.AddMessage(subscription, MessageTypes.Test, payload);
        await batch.CommitAsync(cancellation);

        var waited = Stopwatch.StartNew();
        while (true)
        {
            // The message is missing only if its subscription has been deleted meanwhile.
            if (await OutgoingRows.FindAsync(batch.Session, id, cancellation, messageId) is not [var message])
                return StoredSubscriptions.NotFound;

            var awaitsFirstAttempt = message is { Status: DeliveryStatus.Pending, Attempts: [] };
            if (!wait || !awaitsFirstAttempt || waited.Elapsed > WaitTimeout)
                return DeliveryView.Of(message);
            await Task.Delay(PollInterval, cancellation);
        }
    }

    /// <summary>A message keeps its id and body, and starts its retries afresh.</summary>
    public static async Task<Answer<Redelivered>> RedeliverAsync(
        Guid id, Redeliver? command, Requires<Can.Read> access, Outbox outbox, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var (session, bus) = outbox.Open(caller.Tenant);
        await using (session)
        {
            if (await StoredSubscriptions.FindAsync(session, id, caller, cancellation) is not { } subscription)
                return StoredSubscriptions.NotFound;
            if (subscription.Stopped is not null)
                return IsStopped;

            var queued = await OutgoingRows.RequeueAsync(session, id, command?.Delivery, clock.GetUtcNow(), cancellation);
            if (queued.Count == 0 && command?.Delivery is not null)
                return Failure.NotFound("delivery-not-found", "The subscription has no such delivery.");

            await bus.PublishAsync(new Deliver(caller.Tenant, id));
            await session.SaveChangesAsync(cancellation);
            return new Redelivered(queued.Count);
        }
    }
}
