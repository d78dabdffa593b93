using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Risks;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Projection;

internal sealed class ScoringFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<ScoreReader>();
        services.AddSingleton<ScoreIndexCache>();
        services.AddSingleton<RiskReader>();
        services.AddSingleton<ILabelsInUse, LabelsInUse>();
        services.AddSingleton<IEngineSource>(provider => provider.GetRequiredService<ScoreReader>());
        services.AddSingleton<ProjectionProgress>();
        services.AddSingleton<IScoringProgress>(provider => provider.GetRequiredService<ProjectionProgress>());
        services.AddSingleton<TenantFaults>();
        services.AddHostedService<RebuildFollower>();
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        TenantRows.Declare(store);
        EnterpriseRows.Declare(store);
        MemberRows.Declare(store);
        CohortRows.Declare(store);
        ReadModelGeneration.Declare(store);
        SetAsideRows.Declare(store);
        EventTypes.Declare(store);
        store.Events.Subscribe(new ScoringProjection(services));

        // Marten would stop all tenants at an event that it cannot read. ScoringBatch finds each one, and sets its tenant aside.
        store.Projections.Errors.SkipSerializationErrors = true;
        store.Projections.Errors.SkipUnknownEvents = true;
    }

    public override async Task PrepareAsync(IDocumentSession session, CancellationToken cancellation)
    {
        await EventTypes.RecordAsync(session, cancellation);
        await CohortRows.PrepareAsync(session, cancellation);
        await ReadModelGeneration.ResetIfLayoutChangedAsync(session, cancellation);
    }
}
