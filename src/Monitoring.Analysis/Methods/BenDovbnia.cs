using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Methods;

/// <summary>How far nine ratios, in three groups, reach their critical values.</summary>
internal sealed class BenDovbnia(BenDovbniaPolicy policy) : OwnMethod(
    "ben_dovbnia", "Integral index of financial state", "Ben and Dovbnia",
    new Grade("meets-norms", Level.Ok).From(1), new Grade("below-norms", Level.Watch))
{
    public static readonly (string Id, (Ratio Ratio, double Critical)[] Ratios)[] Groups =
    [
        ("solvency", [(Ratio.CurrentRatio, 2), (Ratio.QuickRatio, 1), (Ratio.AbsoluteLiquidity, 0.2)]),
        ("independence", [(Ratio.Autonomy, 0.5), (Ratio.EquityToLiabilities, 1), (Ratio.Manoeuvrability, 0.3)]),
        ("asset_quality", [(Ratio.LiquidShare, 0.1), (Ratio.ReceivablesQuality, 0.9), (Ratio.WorkingCapitalShare, 0.3)]),
    ];

    /// <summary>The groups, with the policy's critical values and weights.</summary>
    private readonly Group[] groups = [.. Groups.Select(group => Group.Under(policy, group.Id, group.Ratios))];

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        var (overall, known) = (default(Mean), 0);
        foreach (var (id, groupWeight, norms) in groups)
        {
            var group = default(Mean);
            foreach (var (ratio, critical, weight) in norms)
            {
                var points = (subject[ratio] / critical).Clamped();
                group.Add(Averaged(points), weight);
                why?.Add(ratio, points, null, id, NoPeers("norm", critical));
            }

            known += group.Value.IsKnown() ? 1 : 0;
            overall.Add(group.Value, groupWeight);
            why?.Groups.Add(new(id, Restored(group.Value).FiniteOrNull()));
            why?.Weigh(id, groupWeight / groups.Sum(other => other.Weight), part => WeightOf(part.Id));
        }

        if (known == Groups.Length)
            return Graded(Restored(overall.Value));
        why?.TooFew("groups", known, Groups.Length);
        return Verdict.None;
    }

    private double WeightOf(string id) => policy.Weights.GetValueOrDefault(id, 1);

    // A geometric mean is the arithmetic mean of logarithms.
    private double Averaged(double points) => policy.Mean == MeanKind.Geometric ? Math.Log(points) : points;

    private double Restored(double mean) => policy.Mean == MeanKind.Geometric ? Math.Exp(mean) : mean;

    private sealed record Norm(Ratio Ratio, double Critical, double Weight);

    private sealed record Group(string Id, double Weight, Norm[] Norms)
    {
        public static Group Under(BenDovbniaPolicy policy, string id, (Ratio Ratio, double Critical)[] usual)
        {
            var norms = new Norm[usual.Length];
            for (var i = 0; i < norms.Length; i++)
            {
                var (ratio, critical) = usual[i];
                norms[i] = new Norm(
                    ratio, policy.CriticalValues.GetValueOrDefault(ratio.Id, critical), policy.Weights.GetValueOrDefault(ratio.Id, 1));
            }

            return new Group(id, policy.Weights.GetValueOrDefault(id, 1), norms);
        }
    }
}
