using Hangfire;
using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Channels.Email;
using Monitoring.Platform.Alerting.Channels.Webhooks;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Alerting.Reminders;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Mappings;
using Monitoring.Platform.Filings.Outcomes;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Operations.Backups;
using Monitoring.Platform.Operations.Dashboard;
using Monitoring.Platform.Operations.Health;
using Monitoring.Platform.Operations.Rebuilds;
using Monitoring.Platform.Operations.Retries;
using Monitoring.Platform.Operations.Tenants;
using Monitoring.Platform.Reports.Enterprises;
using Monitoring.Platform.Reports.Flags;
using Monitoring.Platform.Reports.Groups;
using Monitoring.Platform.Reports.History;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Platform.Reports.Proposals;
using Monitoring.Platform.Reports.Rates;
using Monitoring.Platform.Reports.Reviews;
using Monitoring.Platform.Reports.Rollups;
using Monitoring.Platform.Reports.StressTests;
using Monitoring.Platform.Reports.Structure;
using Monitoring.Platform.Reports.WhatIf;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Backtests;
using Monitoring.Platform.Tuning.Benchmarks;
using Monitoring.Platform.Tuning.Fitting;
using Monitoring.Platform.Tuning.Models;
using Monitoring.Platform.Tuning.Policies;
using Monitoring.Platform.Tuning.Scenarios;

namespace Monitoring.Platform;

/// <summary>Puts the modules together. It is the only code in this project that stands outside them.</summary>
public static class PlatformSetup
{
    /// <summary>By module, in the order in which a statement travels. A module uses only those above it.</summary>
    private static readonly Feature[] Features =
    [
        // Core
        new AccessFeature(),
        new HeavyFeature(),
        new CachingFeature(),

        // Tenancy
        new ApiKeysFeature(),
        new TenantsFeature(),
        new PeopleFeature(),

        // Filings
        new EnterprisesFeature(),
        new RoundsFeature(),
        new StatementsFeature(),
        new ProposalsFeature(),
        new ImportsFeature(),
        new MappingsFeature(),
        new OutcomesFeature(),
        new FlagsFeature(),
        new RatesFeature(),
        new GroupEntriesFeature(),

        // Scoring
        new ConfigurationFeature(),
        new ScoringFeature(),
        new AssessmentsFeature(),
        new CohortsFeature(),
        new ConsolidationFeature(),
        new ScenariosFeature(),

        // Alerting
        new CovenantsFeature(),
        new RulesFeature(),
        new AlertsFeature(),
        new CasesFeature(),
        new ScansFeature(),
        new SubscriptionsFeature(),
        new DeliveryFeature(),
        new ChannelsFeature(),
        new WebhooksFeature(),
        new EmailFeature(),
        new DeadlinesFeature(),
        new RemindersFeature(),
        new PackMailingFeature(),

        // Reports
        new EnterpriseListsFeature(),
        new OverviewsFeature(),
        new FlagListsFeature(),
        new HistoryFeature(),
        new ProposalReviewsFeature(),
        new WhatIfFeature(),
        new StructureFeature(),
        new RollupsFeature(),
        new StressFeature(),
        new ReviewsFeature(),
        new RateCoverageFeature(),
        new GroupsFeature(),
        new PacksFeature(),

        // Tuning
        new PoliciesFeature(),
        new BenchmarksFeature(),
        new BacktestsFeature(),
        new FittingFeature(),
        new ModelsFeature(),
        new ScenarioEditingFeature(),

        // Operations
        new BackupsFeature(),
        new RebuildsFeature(),
        new RetriesFeature(),
        new TenantDeletionFeature(),
        new HealthFeature(),
        new DashboardFeature(),
    ];

    public static void AddPlatform(this WebApplicationBuilder builder, PlatformSettings settings)
    {
        builder.Services.AddSingleton(settings);
        builder.Services.AddSingleton(TimeProvider.System);
        builder.Services.AddSingleton<PlatformCounters>();
        builder.Services.AddApi();
        builder.Services.AddEventStore(settings, builder.Configuration, Features);
        builder.Services.AddMessaging(settings, Features);
        builder.Services.AddRecurringJobs();
        foreach (var feature in Features)
            feature.AddServices(builder.Services, builder.Configuration);
    }

    public static void MapPlatform(this WebApplication app)
    {
        // Making the counters publishes them, which must not wait for their first use.
        app.Services.GetRequiredService<PlatformCounters>();

        var api = app.MapApi();
        foreach (var feature in Features)
        {
            feature.AddRoutes(api);
            feature.AddSiteRoutes(app);
        }
    }

    /// <summary>Brings the schema and the read models up to this release. It must finish before the application starts.</summary>
    public static async Task PrepareDatabaseAsync(this IServiceProvider services, CancellationToken cancellation)
    {
        var store = services.GetRequiredService<IDocumentStore>();
        await using var upgradeLock = await DatabaseLock.TakeAsync(store, DatabaseLock.Upgrade, cancellation);

        await SchemaUpdate.RunAsync(store, cancellation);
        await PlacementCheck.VerifyAllAsync(store, cancellation);

        var jobs = services.GetRequiredService<IRecurringJobManager>();
        foreach (var feature in Features)
        {
            await store.InEachDatabaseAsync(session => feature.PrepareAsync(session, cancellation));
            feature.RegisterJobs(jobs);
        }
    }
}
