using System.Collections.Concurrent;
using System.Diagnostics;
using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Jobs;
using Wolverine;
using Wolverine.Attributes;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Send whatever is due to this subscriber.</summary>
[MessageIdentity("deliver")]
public sealed record Deliver(string Tenant, Guid Subscription);

/// <summary>
/// Sends a subscriber's due messages one after another. A node has one run at a time for each subscriber, so that a slow receiver
/// takes up one worker however many messages wait for it.
/// </summary>
internal sealed class DeliverHandler(DeliverySender sender, IDocumentStore store, TimeProvider clock, IHostApplicationLifetime lifetime)
    : IHandles<Deliver>
{
    /// <summary>After this time a run goes to the back of the queue, so that other subscribers get a worker.</summary>
    private static readonly TimeSpan MaxRunTime = TimeSpan.FromMinutes(1);

    /// <summary>A retry that is due sooner than this is scheduled with Wolverine. <see cref="DeliverDue"/> starts later ones.</summary>
    private static readonly TimeSpan MaxScheduleDelay = TimeSpan.FromMinutes(1);

    private static readonly ConcurrentDictionary<Deliver, bool> Running = new();

    public async Task HandleAsync(Deliver message, IMessageContext context, CancellationToken cancellation)
    {
        if (!Running.TryAdd(message, true))
            return;
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        try
        {
            await SendDueAsync(message, stopping.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return;
        }
        finally
        {
            Running.TryRemove(message, out _);
        }

        // A Deliver that arrived during this run returned at once, above, though it may have been sent for a new delivery. Looking for
        // due deliveries only now, when the next Deliver can run again, makes sure that none is left waiting.
        await ScheduleNextRunAsync(message, context, cancellation);
    }

    private async Task SendDueAsync(Deliver message, CancellationToken cancellation)
    {
        var runTime = Stopwatch.StartNew();
        while (runTime.Elapsed < MaxRunTime)
        {
            if (!await sender.SendNextAsync(message, cancellation))
                return;
        }
    }

    private async Task ScheduleNextRunAsync(Deliver message, IMessageBus bus, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(message.Tenant);
        if (await OutgoingRows.NextDueAsync(session, message.Subscription, cancellation) is not { } due)
            return;

        var delay = due - clock.GetUtcNow();
        if (delay >= MaxScheduleDelay)
            return;
        var options = new DeliveryOptions { TenantId = message.Tenant, ScheduleDelay = delay > TimeSpan.Zero ? delay : null };
        await bus.PublishAsync(message, options);
    }
}
