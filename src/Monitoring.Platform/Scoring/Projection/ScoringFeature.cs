using JasperFx.Events.Projections;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Operations.Health;
using Monitoring.Platform.Operations.Rebuilds;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Projection;

internal sealed class ScoringFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<ScoringConfigurations>().AddSingleton<ScoreReader>().AddSingleton<ProjectionProgress>().AddSingleton<ProjectionHealthCheck>();
        services.AddHostedService(provider => provider.GetRequiredService<ProjectionHealthCheck>());
        services.AddHostedService<RebuildFollower>();
        services.AddHealthChecks().AddCheck<ProjectionHealthCheck>("projection");
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        TenantRows.Declare(store);
        EnterpriseRows.Declare(store);
        MemberRows.Declare(store);
        CohortRows.Declare(store);
        Rebuild.Declare(store);
        store.Projections.Add(new ScoringProjection(services), ProjectionLifecycle.Async, ScoringProjection.Name, batches =>
        {
            batches.BatchSize = ScoringProjection.LargestBatch;

            // Loading ahead would cut a batch at every commit, and rescore a cohort for each. So a batch is all that came during the last.
            batches.MaximumHopperSize = 1;
        });
    }

    public override async Task PrepareAsync(IDocumentSession session, CancellationToken cancellation)
    {
        await CohortRows.PrepareAsync(session, cancellation);
        await Rebuild.IfLayoutChangedAsync(session, cancellation);
    }

    public override void AddRoutes(IEndpointRouteBuilder api) =>
        api.MapPost("/rebuilds", Rebuild.StartAsync).Needs(Permission.Operate, "Rebuild every score from the events")
            .WithTags("Operations");
}
