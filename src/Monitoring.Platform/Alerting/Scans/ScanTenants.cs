using Hangfire;
using Marten;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>A recurring job: starts a scan of every tenant. It has a queue and a worker of its own, apart from the other jobs.</summary>
[StoredJobName("Monitoring.Platform.Alerts.ScanTenants, Monitoring.Platform")]
public sealed class ScanTenants(IDocumentStore store, ScheduledScans scans, IOptions<ScanOptions> options, TimeProvider clock)
{
    internal const string Queue = "scans";

    /// <summary>The job ends well before the next one is due, so jobs cannot pile up. Its unfinished scans go on without it.</summary>
    private static readonly TimeSpan MaxDuration = TimeSpan.FromSeconds(30);

    [Queue(Queue)]
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public async Task RunAsync(CancellationToken cancellation)
    {
        if (!options.Value.Scheduled)
            return;

        var tenants = await TenantDirectory.AllAsync(store, cancellation);
        var scanning = scans.ScanAsync([.. tenants.Select(tenant => tenant.Id)]);
        await scanning.WaitAtMostAsync(MaxDuration, clock, cancellation);
    }
}
