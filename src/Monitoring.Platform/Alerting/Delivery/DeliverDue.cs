using Hangfire;
using Marten;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Wolverine;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>
/// A recurring job that starts a run for every subscriber with a message due. It starts the later retries, the messages of a
/// subscription that was turned on again, and whatever a crash or an outage left.
/// </summary>
[StoredJobName("Monitoring.Platform.Delivery.DeliverDue, Monitoring.Platform")]
public sealed class DeliverDue(IDocumentStore store, IMessageBus bus, TimeProvider clock)
{
    internal const string Job = "deliver-due";

    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public Task RunAsync(CancellationToken cancellation) => store.SweepAsync(SweepAsync, cancellation);

    private async Task SweepAsync(IDocumentSession session, CancellationToken cancellation)
    {
        foreach (var due in await OutgoingRows.DueAsync(session, clock.GetUtcNow(), cancellation))
            await bus.PublishAsync(due, new DeliveryOptions { TenantId = due.Tenant });
    }
}
