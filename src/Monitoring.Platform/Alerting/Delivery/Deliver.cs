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

/// <summary>One run at a time for each subscriber, so that a slow one takes up one worker however much waits for it.</summary>
internal sealed class DeliverHandler(DeliverySender sender, IDocumentStore store, TimeProvider clock, IHostApplicationLifetime lifetime)
    : IHandles<Deliver>
{
    /// <summary>After this a run goes to the back of the queue. What is due later than this is left to <see cref="DeliverDue"/>.</summary>
    private static readonly TimeSpan Stint = TimeSpan.FromMinutes(1);

    private static readonly ConcurrentDictionary<Deliver, bool> Running = new();

    public async Task HandleAsync(Deliver message, IMessageContext context, CancellationToken cancellation)
    {
        if (!Running.TryAdd(message, true))
            return;
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        try
        {
            var started = Stopwatch.StartNew();
            while (started.Elapsed < Stint && await sender.SendNextAsync(message, stopping.Token))
            {
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return;
        }
        finally
        {
            Running.TryRemove(message, out _);
        }

        // Asked only now, so that a message whose own run found this one under way is not left waiting.
        await using var session = store.QuerySession(message.Tenant);
        if (await OutgoingRows.NextDueAsync(session, message.Subscription, cancellation) - clock.GetUtcNow() is { } pause && pause < Stint)
            await context.PublishAsync(message, new() { TenantId = message.Tenant, ScheduleDelay = pause > TimeSpan.Zero ? pause : null });
    }
}
