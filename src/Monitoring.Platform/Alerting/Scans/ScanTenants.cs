using Hangfire;
using Marten;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>A recurring job: scans every tenant. A fault in one does not keep the others from their alerts.</summary>
[StoredJobName("Monitoring.Platform.Alerts.ScanTenants, Monitoring.Platform")]
public sealed partial class ScanTenants(
    IDocumentStore store, Scanner scanner, ProjectionProgress progress, IOptions<ScanOptions> options, ILogger<ScanTenants> log)
{
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public async Task RunAsync(CancellationToken cancellation)
    {
        if (!options.Value.Scheduled)
            return;
        var twoAtOnce = new ParallelOptions { MaxDegreeOfParallelism = 2, CancellationToken = cancellation };
        await Parallel.ForEachAsync(await TenantDirectory.AllAsync(store, cancellation), twoAtOnce, async (tenant, stopping) =>
        {
            try
            {
                await progress.WaitAsync(tenant.Id, stopping);
                await scanner.ScanUnlessBusyAsync(tenant.Id, stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogFault(error, tenant.Id);
            }
        });
    }

    [LoggerMessage(LogLevel.Error, "The scan of tenant {Tenant} failed. It will be tried again in a minute.")]
    private partial void LogFault(Exception error, string tenant);
}
