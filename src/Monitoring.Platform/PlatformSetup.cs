using Hangfire;
using JasperFx;
using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Outcomes;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Operations.Backups;
using Monitoring.Platform.Operations.Dashboard;
using Monitoring.Platform.Reports.History;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Benchmarks;
using Monitoring.Platform.Tuning.Fitting;
using Monitoring.Platform.Tuning.Policies;

namespace Monitoring.Platform;

/// <param name="SingleNode">True if no other process can be using the database, so that nothing need wait for one to time out.</param>
public sealed record PlatformSettings(string ConnectionString, string OperatorKey, bool SingleNode);

public static class PlatformSetup
{
    private static readonly Feature[] Features =
    [
        new AccessFeature(),
        new TenantsFeature(),
        new EnterprisesFeature(),
        new StatementsFeature(),
        new ImportsFeature(),
        new ScoringFeature(),
        new AssessmentsFeature(),
        new OutcomesFeature(),
        new FittingFeature(),
        new CohortsFeature(),
        new PoliciesFeature(),
        new BenchmarksFeature(),
        new HistoryFeature(),
        new RulesFeature(),
        new AlertsFeature(),
        new DeliveryFeature(),
        new OperationsFeature(),
        new OverviewsFeature(),
        new PeopleFeature(),
    ];

    public static void AddPlatform(this WebApplicationBuilder builder, PlatformSettings settings)
    {
        builder.Services.AddSingleton(settings).AddSingleton(TimeProvider.System);
        builder.Services.AddApi();
        builder.Services.AddEventStore(settings, builder.Configuration, Features);
        builder.Services.AddMessaging(settings, Features);
        builder.Services.AddRecurringJobs();
        foreach (var feature in Features)
            feature.AddServices(builder.Services, builder.Configuration);
    }

    public static void MapPlatform(this WebApplication app)
    {
        var api = app.MapApi();
        foreach (var feature in Features)
        {
            feature.CheckSettings(app.Services);
            feature.AddRoutes(api);
            feature.AddSiteRoutes(app);
        }

        JobsDashboard.Map(app);
    }

    /// <summary>Brings the schema and the read models up to this release. It must finish before the application starts.</summary>
    public static async Task PrepareDatabaseAsync(this IServiceProvider services, CancellationToken cancellation)
    {
        var store = services.GetRequiredService<IDocumentStore>();
        await using var turn = await DatabaseLock.TakeAsync(store, "upgrade", cancellation);
        await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
        await PlacementCheck.VerifyAllAsync(store, cancellation);
        foreach (var feature in Features)
        {
            await store.InEachDatabaseAsync(session => feature.PrepareAsync(session, cancellation));
            feature.AddJobs(services.GetRequiredService<IRecurringJobManager>());
        }
    }
}
