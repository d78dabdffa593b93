using System.Runtime.CompilerServices;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Methods;

/// <summary>
/// The numbered ratios, each placed in its cohort's range, make four group indices, and those the stage of the life cycle.
/// </summary>
internal sealed class LifeCycle(Policy policy) : Method(
    MethodId, "Life-cycle stage", "Koriahina 2003", Maturity, Intermediate, Early, Decline)
{
    public const string MethodId = "life_cycle";

    public static readonly string[] GroupIds = ["profitability", "activity", "liquidity", "stability"];
    public static readonly Ratio[] Ratios = [.. Ratio.All.Where(ratio => ratio.Number is not null).OrderBy(GroupOf)];

    private const string RevenueGrowth = "revenue_growth";
    private const int NormsOfRatio = 3;
    private static readonly int[] Groups = Array.ConvertAll(Ratios, GroupOf);
    private static readonly Grade Maturity = new("maturity", Level.Ok), Intermediate = new("intermediate", Level.Ok);
    private static readonly Grade Early = new("early", Level.Watch), Decline = new("decline", Level.Crisis);

    // Lower and upper bounds of the four groups, then of the score.
    private static readonly double[] PaperBounds = [0.38, 0.67, 0.25, 0.54, 0.48, 0.77, 0.48, 0.70, 0.42, 0.60];

    private readonly double[] optima =
        Array.ConvertAll(Ratios, ratio => policy.LifeCycle.Optima.GetValueOrDefault(ratio.Id, Numbers.Unknown));
    private readonly double[] marks =
        Array.ConvertAll(Ratios, ratio => policy.LifeCycle.Marks.GetValueOrDefault(ratio.Id)?.Average() ?? 10);

    public override IReadOnlyList<string> NormNames { get; } =
    [
        .. Ratios.SelectMany(ratio => new[] { $"{ratio}.n", $"{ratio}.lo", $"{ratio}.hi" }),
        .. GroupIds.Append("score").SelectMany(index => new[] { $"{index}.q1", $"{index}.q3" }),
    ];

    /// <summary>The growth of revenue, which tells a young enterprise from a fading one.</summary>
    internal override int KeptCount => 1;

    public static int GroupOf(Ratio ratio) => ratio.Number![0] - '1';

    /// <summary>The four group indices, then the score.</summary>
    public double[] Indices(Member member, ReadOnlySpan<double> norms, Explanation? why = null)
    {
        var indices = new double[GroupIds.Length + 1];
        var product = 1.0;
        var i = 0;
        for (var group = 0; group < GroupIds.Length; group++)
        {
            var mean = default(Mean);
            for (; i < Groups.Length && Groups[i] == group; i++)
                mean.Add(IndexOf(i, member, norms), marks[i]);
            indices[group] = mean.Value;
            product *= 1 + mean.Value;
        }

        indices[^1] = Math.Sqrt(Math.Sqrt(product)) - 1;
        if (why is not null)
            AddParts(member, norms, why);
        return indices;
    }

    internal override Unit UnitOf(string id) => id == RevenueGrowth ? Unit.Growth : base.UnitOf(id);

    internal override void Keep(Subject subject, Span<double> kept, Explanation? why) => kept[0] = subject.Growth(Item.Revenue);

    internal override double[] Calibrate(Cohort cohort)
    {
        var norms = new double[NormNames.Count];
        var count = cohort.Members.Count;
        Cores.For(Ratios.Length, count, i =>
        {
            var sample = cohort[Ratios[i]];
            var range = sample.Count >= policy.MinPeers ? LifeCycleRange.Of(sample, policy.LifeCycle.Trim) : LifeCycleRange.None;
            norms[i * NormsOfRatio] = sample.Count;
            norms[(i * NormsOfRatio) + 1] = range.Lo;
            norms[(i * NormsOfRatio) + 2] = range.Hi;
        });

        var indices = new double[count][];
        Cores.ForBlocks(count, (first, end) =>
        {
            for (var i = first; i < end; i++)
                indices[i] = Indices(cohort.Members[i], norms);
        });

        Cores.For(GroupIds.Length + 1, count, i =>
        {
            var sample = Sample.Of(indices, of => of[i]);
            var place = (Ratios.Length * NormsOfRatio) + (2 * i);
            norms[place] = sample.Quantile(0.25);
            norms[place + 1] = sample.Quantile(0.75);
        });
        return norms;
    }

    internal override Verdict Judge(Member member, ReadOnlySpan<double> kept, ReadOnlySpan<double> norms, Explanation? why)
    {
        var indices = Indices(member, norms, why);
        var bounds = policy.LifeCycle.StageBounds == StageBounds.Paper ? PaperBounds : norms[^PaperBounds.Length..];
        var (score, growth) = (indices[^1], kept[0]);
        if (why is not null)
            Explain(indices, bounds, growth, why);

        if (!score.IsKnown())
            return Verdict.None;
        if (!score.IsBelow(bounds[^2]))
            return new(score, score.IsAbove(bounds[^1]) ? Maturity : Intermediate);

        var assumed = !policy.Rates.TryGetValue(member.Key.Period.Year, out var rates);
        if (!growth.IsKnown() || assumed)
            why?.Notes.Add(growth.IsKnown() ? "assumed-rates" : "growth-unknown");
        return new(score, growth.IsAbove(1 + (rates ?? YearRates.Assumed).Inflation) ? Early : Decline);
    }

    private static void Explain(double[] indices, ReadOnlySpan<double> bounds, double growth, Explanation why)
    {
        foreach (var (i, id) in GroupIds.Index())
        {
            var place = !indices[i].IsKnown() ? null
                : indices[i].IsAbove(bounds[(2 * i) + 1]) ? "top"
                : indices[i].IsBelow(bounds[2 * i]) ? "bottom"
                : "middle";
            why.Groups.Add(new(id, indices[i].FiniteOrNull(), place));
            why.Weigh(id, 1.0 / GroupIds.Length, part => part.Basis["mark"]);
        }

        why.AddBasis(FromPeerRanking("lower_bound", bounds[^2]), FromPeerRanking("upper_bound", bounds[^1]));
        why.AddBasis(NoPeers(RevenueGrowth, growth));
        if (!indices[^1].IsKnown())
            why.TooFew("groups", indices.Count(Numbers.IsKnown), GroupIds.Length);
    }

    private static LifeCycleRange RangeOf(int ratio, ReadOnlySpan<double> norms) =>
        new(norms[(ratio * NormsOfRatio) + 1], norms[(ratio * NormsOfRatio) + 2]);

    /// <param name="ratio">Its place in <see cref="Ratios"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double IndexOf(int ratio, Member member, ReadOnlySpan<double> norms) =>
        RangeOf(ratio, norms).IndexOf(member[Ratios[ratio]], Ratios[ratio].LowerIsBetter, optima[ratio]);

    private void AddParts(Member member, ReadOnlySpan<double> norms, Explanation why)
    {
        for (var i = 0; i < Ratios.Length; i++)
        {
            var range = RangeOf(i, norms);
            var reason = range.Lo.IsKnown() ? null : Reason.NoNorm((int)norms[i * NormsOfRatio], policy.MinPeers);
            why.Add(
                Ratios[i], IndexOf(i, member, norms), reason, GroupIds[Groups[i]],
                FromPeers("lo", range.Lo), FromPeers("hi", range.Hi), NoPeers("optimum", optima[i]), NoPeers("mark", marks[i]));
        }
    }
}
