using System.Runtime.CompilerServices;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Risks;

/// <summary>Gives each enterprise's money at risk to those who put things in its order.</summary>
public sealed class RiskReader(ScoreIndexCache indexes)
{
    /// <summary>An index never changes, so what is drawn from it holds for as long as it is in use.</summary>
    private readonly ConditionalWeakTable<ScoreIndex, Dictionary<string, EnterpriseRisk>> byIndex = [];

    /// <summary>By code, for every enterprise that has a statement.</summary>
    internal async Task<IReadOnlyDictionary<string, EnterpriseRisk>> LatestAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var index = await indexes.OfAsync(snapshot, cancellation);
        return byIndex.GetValue(index, LatestIn);
    }

    private static Dictionary<string, EnterpriseRisk> LatestIn(ScoreIndex index) => index.Enterprises
        .Where(scored => scored.Rows.Count > 0)
        .ToDictionary(scored => scored.Enterprise.Code, scored => new EnterpriseRisk(scored.Enterprise, scored.Rows[^1]));
}
