using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Warning;

/// <summary>Every <see cref="WarningInput"/> of a member, in the three steps of a method. None of it depends on the model.</summary>
internal static class InputValues
{
    private const int Knots = 21;

    /// <summary>With this many peers, the cohort and the fitted sample count equally; with fewer, size has no rank.</summary>
    private const int FewPeers = 10;

    private static readonly int[] Ranked =
        [.. WarningInput.All.Index().Where(input => input.Item.Among != Among.Sample).Select(input => input.Index)];

    public static int KeptCount { get; } = WarningInput.All.Count(input => input.Compute is not null);

    public static IReadOnlyList<string> NormNames { get; } =
        [.. Ranked.SelectMany(
            i => Enumerable.Range(0, Knots).Select(knot => $"k{knot}").Prepend("n").Select(norm => $"{WarningInput.All[i].Id}.{norm}"))];

    public static void Keep(Subject subject, Span<double> kept)
    {
        for (var i = 0; i < kept.Length; i++)
            kept[i] = WarningInput.All[i].Compute!(subject);
    }

    public static double[] Calibrate(Cohort cohort)
    {
        var norms = new double[NormNames.Count];
        foreach (var (slot, input) in Ranked.Index())
        {
            var values = cohort.Members.Select(member => Kept(member)[input]).Where(Numbers.IsKnown).ToList();
            norms[slot * (Knots + 1)] = values.Count;
            InputValue.KnotsOf(values, Knots).CopyTo(norms, (slot * (Knots + 1)) + 1);
        }

        return norms;
    }

    /// <param name="scoreOf">The member's score for the input at that place in <see cref="WarningInput.All"/>.</param>
    public static InputValue[] Of(Member member, ReadOnlySpan<double> norms, Func<int, double> scoreOf)
    {
        var readings = new InputValue[WarningInput.All.Count];
        for (var i = 0; i < readings.Length; i++)
        {
            var input = WarningInput.All[i];
            readings[i] = new(input.Ratio is { } ratio ? member[ratio] : input.IsScore ? scoreOf(i) : Kept(member)[i]);
        }

        foreach (var (slot, i) in Ranked.Index())
        {
            var own = norms.Slice(slot * (Knots + 1), Knots + 1);
            var (count, place) = (own[0], InputValue.Place(readings[i].Value, own[1..]));
            var others = Math.Max(0, count - 1);
            readings[i] = WarningInput.All[i].Among == Among.Peers
                ? new(readings[i].Value, count >= FewPeers ? place : Numbers.Unknown, 1)
                : new(readings[i].Value, place, others / (others + FewPeers));
        }

        return readings;
    }

    /// <summary>The method comes last, and so does what it keeps.</summary>
    private static ReadOnlySpan<double> Kept(Member member) => member.Values.AsSpan(^KeptCount..);
}
