using Hangfire;
using JasperFx;
using Marten;
using Monitoring.Platform.Access;
using Monitoring.Platform.Alerts;
using Monitoring.Platform.Api;
using Monitoring.Platform.Assessments;
using Monitoring.Platform.Benchmarks;
using Monitoring.Platform.Cohorts;
using Monitoring.Platform.Delivery;
using Monitoring.Platform.Enterprises;
using Monitoring.Platform.Fitting;
using Monitoring.Platform.History;
using Monitoring.Platform.Imports;
using Monitoring.Platform.Jobs;
using Monitoring.Platform.Operations;
using Monitoring.Platform.Outcomes;
using Monitoring.Platform.Overviews;
using Monitoring.Platform.People;
using Monitoring.Platform.Policies;
using Monitoring.Platform.Rules;
using Monitoring.Platform.Scoring;
using Monitoring.Platform.Statements;
using Monitoring.Platform.Storage;
using Monitoring.Platform.Tenants;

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
        await Misplacement.RuleOutAtStartAsync(store, cancellation);
        foreach (var feature in Features)
        {
            await store.InEachDatabaseAsync(session => feature.PrepareAsync(session, cancellation));
            feature.AddJobs(services.GetRequiredService<IRecurringJobManager>());
        }
    }
}
