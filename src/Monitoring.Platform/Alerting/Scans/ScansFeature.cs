using Hangfire;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Scans;

internal sealed class ScansFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<ScanOptions>().AddSingleton<Scanner>().AddSingleton<AlertScan>().AddSingleton<ScheduledScans>();
        services.AddHostedService(provider => provider.GetRequiredService<ScheduledScans>());

        // The other jobs visit every database, so one that does not answer can hold all of their workers.
        services.AddHangfireServer(server =>
        {
            server.Queues = [ScanTenants.Queue];
            server.WorkerCount = 1;
            server.IsLightweightServer = true;
        });
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services) =>
        store.Schema.For<ScanCheckpoint>().DocumentAlias("scan_mark").MultiTenanted();

    public override void AddJobs(IRecurringJobManager jobs) =>
        jobs.AddOrUpdate<ScanTenants>("scan-tenants", job => job.RunAsync(CancellationToken.None), Cron.Minutely);

    public override void AddRoutes(IEndpointRouteBuilder api) =>
        api.MapPost("/scans", ScanNow.HandleAsync).WithSummary("Run the alert scan now").WithTags("Alerts");
}
