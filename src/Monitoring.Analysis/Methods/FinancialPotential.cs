using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Methods;

/// <summary>The mean deviation of twelve ratios from what is typical of the cohort, each as a share of the cohort's range.</summary>
internal sealed class FinancialPotential(Policy policy) : Method(
    "financial_potential", "Financial potential", "Mininchuk 2009",
    new Grade("stable", Level.Ok).Above(0.25), new Grade("normal", Level.Ok).From(0),
    new Grade("unstable", Level.Watch).From(-0.10), new Grade("crisis", Level.Crisis))
{
    private const int RatiosNeeded = 6;

    private static readonly Ratio[] Ratios =
    [
        Ratio.Autonomy, Ratio.OwnFundsProvision, Ratio.Manoeuvrability, Ratio.CurrentRatio, Ratio.CashRatio, Ratio.QuickRatio,
        Ratio.NetMargin, Ratio.ReturnOnAssets, Ratio.ReturnOnEquity, Ratio.RevenuePerHead, Ratio.HeadsPerCurrentAssets,
        Ratio.LabourIntensity,
    ];

    private static readonly string[] NormsOfRatio = ["n", "lo", "hi", "centre"];

    public override IReadOnlyList<string> NormNames { get; } =
        [.. Ratios.SelectMany(ratio => NormsOfRatio.Select(norm => $"{ratio}.{norm}"))];

    internal override int KeptCount => 0;

    internal override void Keep(Subject subject, Span<double> kept, Explanation? why)
    {
        // It needs only ratios, which every member has.
    }

    internal override double[] Calibrate(Cohort cohort)
    {
        var norms = new double[NormNames.Count];
        Cores.For(Ratios.Length, cohort.Members.Count, i => NormsOf(cohort[Ratios[i]]).CopyTo(norms, i * NormsOfRatio.Length));
        return norms;
    }

    internal override Verdict Judge(Member member, ReadOnlySpan<double> kept, ReadOnlySpan<double> norms, Explanation? why)
    {
        var mean = default(Mean);
        for (var i = 0; i < Ratios.Length; i++)
        {
            var own = norms[(i * NormsOfRatio.Length)..];
            var (count, lo, hi, centre) = ((int)own[0], own[1], own[2], own[3]);
            var deviation = lo.IsKnown() ? (Math.Clamp(member[Ratios[i]], lo, hi) - centre) / (hi - lo) : Numbers.Unknown;
            mean.Add(deviation);
            why?.Add(
                Ratios[i], deviation, lo.IsKnown() ? null : Reason.NoNorm(count, policy.MinPeers), null,
                FromPeers("lo", lo), FromPeers("hi", hi), FromPeers("centre", centre));
        }

        why?.Weigh(null, 1);
        if (mean.Count >= RatiosNeeded)
            return Graded(mean.Value);
        why?.TooFew("ratios", mean.Count, RatiosNeeded);
        return Verdict.None;
    }

    private static double Mode(Sample middle, int bins)
    {
        var counts = middle.Histogram(bins);
        var fullest = Array.IndexOf(counts, counts.Max());
        var (before, peak, after) = (counts.ElementAtOrDefault(fullest - 1), counts[fullest], counts.ElementAtOrDefault(fullest + 1));
        var width = (middle.Values[^1] - middle.Values[0]) / bins;
        return middle.Values[0] + (width * (fullest + ((double)(peak - before) / ((2 * peak) - before - after))));
    }

    private double[] NormsOf(Sample sample)
    {
        double[] none = [sample.Count, Numbers.Unknown, Numbers.Unknown, Numbers.Unknown];
        if (sample.Count < policy.MinPeers)
            return none;

        var tail = (int)(policy.FinancialPotential.Tail * sample.Count).Rounded();
        var middle = sample.Without(tail, tail);
        var (lo, hi) = (middle.Values[0], middle.Values[^1]);
        if (!hi.IsAbove(lo))
            return none;

        var clamped = sample.ClampedTo(lo, hi);
        return [sample.Count, lo, hi, clamped.IsHomogeneous ? clamped.Mean : Mode(middle, Sample.BinsFor(sample.Count))];
    }
}
