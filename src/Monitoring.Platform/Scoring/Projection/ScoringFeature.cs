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
using Wolverine.Runtime.Agents;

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
        services.AddSingleton<UpdatingStep>();
        services.AddSingleton<BuildingStep>();
        services.AddSingleton<ScoringWorkers>();
        services.AddHostedService(provider => provider.GetRequiredService<ScoringWorkers>());
        services.AddHostedService<Dispatcher>();
        services.AddHostedService<ScoringSweep>();
        services.AddSingleton<ScoringAgents>();
        services.AddSingleton<IAgentFamily>(provider => provider.GetRequiredService<ScoringAgents>());
        services.AddSingleton<ScoreRebuilder>();
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        EditionRows.Declare(store);
        DueRows.Declare(store);
        EnterpriseRows.Declare(store);
        MemberRows.Declare(store);
        CohortRows.Declare(store);
        Layouts.Declare(store);
        SetAsideRows.Declare(store);
        EventTypes.Declare(store);
    }

    public override async Task PrepareAsync(IDocumentSession session, CancellationToken cancellation)
    {
        await EventTypes.RecordAsync(session, cancellation);
        await CohortRows.PrepareAsync(session, cancellation);
        await MemberRows.PrepareAsync(session, cancellation);
        await Layouts.RecordAsync(session, cancellation);
        var isFirstStart = await DueRows.PrepareAsync(session, cancellation);

        // After an upgrade, this tells a tenant that is waiting for its first edition from a new one that has no scores.
        if (isFirstStart)
            await DueRows.DispatchAsync(session, cancellation);
    }
}
