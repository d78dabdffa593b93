using JasperFx.Events.Projections;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Projection;

internal sealed class ScoringFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<ScoreReader>();
        services.AddSingleton<IEngineSource>(provider => provider.GetRequiredService<ScoreReader>());
        services.AddSingleton<ProjectionProgress>();
        services.AddSingleton<IScoringProgress>(provider => provider.GetRequiredService<ProjectionProgress>());
        services.AddHostedService<RebuildFollower>();
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        TenantRows.Declare(store);
        EnterpriseRows.Declare(store);
        MemberRows.Declare(store);
        CohortRows.Declare(store);
        ReadModelGeneration.Declare(store);
        store.Projections.Add(new ScoringProjection(services), ProjectionLifecycle.Async, ScoringProjection.Name, batches =>
        {
            batches.BatchSize = ScoringProjection.LargestBatch;

            // If Marten loaded ahead, it would make a batch of every commit, and each would rescore its cohort. With this, a batch
            // is everything that came while the batch before it ran.
            batches.MaximumHopperSize = 1;
        });
    }

    public override async Task PrepareAsync(IDocumentSession session, CancellationToken cancellation)
    {
        await CohortRows.PrepareAsync(session, cancellation);
        await ReadModelGeneration.ResetIfLayoutChangedAsync(session, cancellation);
    }
}
