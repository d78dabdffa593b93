namespace Monitoring.Analysis.Policies;

/// <param name="Weights">Of the grade's cells, top row first.</param>
/// <param name="ConsistencyRatio">Saaty's; null for weights from an order.</param>
public sealed record CellWeights(IReadOnlyList<double> Weights, double? ConsistencyRatio);

/// <summary>The weights that a policy's marks, matrices and orders come to.</summary>
/// <param name="LifeCycle">By ratio: its share of its group, when all the group's ratios are known.</param>
/// <param name="Stability">By the policy's field.</param>
public sealed record PolicyWeights(IReadOnlyDictionary<string, double> LifeCycle, IReadOnlyDictionary<string, CellWeights> Stability)
{
    public static PolicyWeights Of(Policy policy)
    {
        var marks = Methods.LifeCycle.Ratios.ToDictionary(
            ratio => ratio, ratio => policy.LifeCycle.Marks.GetValueOrDefault(ratio.Id)?.Average() ?? 10);
        var totals = marks.AggregateBy(mark => Methods.LifeCycle.GroupOf(mark.Key), 0.0, (sum, mark) => sum + mark.Value).ToDictionary();
        return new(
            marks.ToDictionary(mark => mark.Key.Id, mark => mark.Value / totals[Methods.LifeCycle.GroupOf(mark.Key)]),
            new Dictionary<string, CellWeights>
            {
                ["pre_absolute"] = Of(policy.Stability.PreAbsolute),
                ["normal"] = Of(policy.Stability.Normal),
                ["pre_crisis"] = Of(policy.Stability.PreCrisis),
            });
    }

    private static CellWeights Of(Weighting weighting) => new(weighting.Weights(), weighting.ConsistencyRatio());
}
