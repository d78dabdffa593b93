using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Risks;

/// <summary>Gives each enterprise's money at risk to those who put things in its order.</summary>
public sealed class RiskReader(ScoreIndexCache indexes)
{
    internal async Task<LatestScores> LatestAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var indexed = await indexes.OfAsync(snapshot, cancellation);
        return await indexed.LatestAsync(upTo: null, cancellation);
    }
}
