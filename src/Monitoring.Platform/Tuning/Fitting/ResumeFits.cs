using Hangfire;
using Marten;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Wolverine;

namespace Monitoring.Platform.Tuning.Fitting;

/// <summary>A recurring job that queues again the fits which a shutdown, a crash or an outage left unfinished.</summary>
[StoredJobName("Monitoring.Platform.Fitting.ResumeFits, Monitoring.Platform")]
public sealed class ResumeFits(IDocumentStore store, IMessageBus bus)
{
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public Task RunAsync(CancellationToken cancellation) => store.SweepAsync(SweepAsync, cancellation);

    private async Task SweepAsync(IDocumentSession session, CancellationToken cancellation)
    {
        var unfinished = await session.Query<FitJob>()
            .Where(job => job.AnyTenant() && job.FinishedAt == null)
            .ToListAsync(cancellation);
        foreach (var job in unfinished)
            await bus.PublishAsync(new RunFit(job.Tenant, job.Id), new DeliveryOptions { TenantId = job.Tenant });
    }
}
