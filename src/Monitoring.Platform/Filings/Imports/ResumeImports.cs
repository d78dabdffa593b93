using Hangfire;
using Marten;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Wolverine;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>A recurring job: takes up imports that a shutdown or a long outage left, and clears uploads that never became one.</summary>
[StoredJobName("Monitoring.Platform.Imports.ResumeImports, Monitoring.Platform")]
public sealed class ResumeImports(IDocumentStore store, IMessageBus bus)
{
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public Task RunAsync(CancellationToken cancellation) => store.SweepAsync(SweepAsync, cancellation);

    private async Task SweepAsync(IDocumentSession session, CancellationToken cancellation)
    {
        var waiting = await session.Query<ImportJob>().Where(job => job.AnyTenant() && !job.Finished).ToListAsync(cancellation);
        foreach (var tenant in waiting.Select(job => job.Caller.Tenant).Distinct())
            await bus.PublishAsync(new RunImports(tenant), new DeliveryOptions { TenantId = tenant });
        await Uploads.DeleteAbandonedAsync(session, cancellation);
    }
}
