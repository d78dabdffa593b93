using System.Diagnostics;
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
    private static readonly Failure IsStopped = Failure.Conflict("The subscription is stopped. Turn it on first.");
    private static readonly TimeSpan WaitTimeout = TimeSpan.FromSeconds(45);

    /// <param name="wait">Answer only after the first attempt.</param>
    public static async Task<Answer<DeliveryView>> TestAsync(
        Guid id, Requires<Can.Read> access, Notifier notifier, TimeProvider clock,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using var batch = notifier.Begin(caller.Tenant);
        var subscription = await SubscriptionCommands.FindAsync(batch.Session, id, caller, cancellation);
        if (subscription is not { Stopped: null })
            return subscription is null ? SubscriptionCommands.NoSuchSubscription : IsStopped;

        var message = batch.Send(subscription, Outgoing.Test, subscription.Channel == Channel.Email
            ? new Digest([])
            : new WebhookBody(Outgoing.Test, clock.GetUtcNow(), new { caller.Tenant, Message = "This is a test." }));
        await batch.CommitAsync(cancellation);
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50, cancellation))
        {
            if (await OutgoingRows.FindAsync(batch.Session, id, cancellation, message) is not [var sent])
                return SubscriptionCommands.NoSuchSubscription;
            if (!wait || sent is not { Status: DeliveryStatus.Pending, Attempts: [] } || waited.Elapsed > WaitTimeout)
                return DeliveryView.Of(sent);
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
            var subscription = await SubscriptionCommands.FindAsync(session, id, caller, cancellation);
            if (subscription is not { Stopped: null })
                return subscription is null ? SubscriptionCommands.NoSuchSubscription : IsStopped;
            var queued = await OutgoingRows.RequeueAsync(session, id, command?.Delivery, clock.GetUtcNow(), cancellation);
            if (queued is [] && command?.Delivery is not null)
                return Failure.NotFound("The subscription has no such delivery.");
            await bus.PublishAsync(new Deliver(caller.Tenant, id));
            await session.SaveChangesAsync(cancellation);
            return new Redelivered(queued.Count);
        }
    }
}
