using System.Runtime.CompilerServices;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Methods;

/// <summary>The span of a ratio in a cohort once outliers are gone, and a value's place in it.</summary>
internal readonly record struct LifeCycleRange(double Lo, double Hi)
{
    public static LifeCycleRange None { get; } = new(Numbers.Unknown, Numbers.Unknown);

    public static LifeCycleRange Of(Sample sample, Trim trim)
    {
        var rest = trim == Trim.Median ? NearMedian(sample) : sample.Without(sample.Count / 10, sample.Count / 10);
        var values = rest.Values;
        var (mean, reach) = (rest.Mean, 2 * rest.Sigma);
        var (first, last) = (0, values.Length - 1);
        while (first < last && Math.Abs(values[first] - mean).IsAbove(reach))
            first++;
        while (first < last && Math.Abs(values[last] - mean).IsAbove(reach))
            last--;
        return values[last].IsAbove(values[first]) ? new(values[first], values[last]) : None;
    }

    /// <param name="optimum">Unknown for a ratio that is best at one end.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double IndexOf(double x, bool lowerIsBetter, double optimum) =>
        optimum.IsKnown() ? IndexAround(optimum, x) : ((lowerIsBetter ? Hi - x : x - Lo) / (Hi - Lo)).Clamped();

    private double IndexAround(double optimum, double x)
    {
        if (!x.IsKnown() || !Lo.IsKnown())
            return Numbers.Unknown;

        var best = Math.Clamp(optimum, Lo, Hi);
        return x.IsBelow(Lo) || x.IsAbove(Hi) ? 0 : (1 - (Math.Abs(best - x) / Math.Max(best - Lo, Hi - best))).Clamped();
    }

    private static Sample NearMedian(Sample sample)
    {
        var (median, lowest, highest) = (sample.Quantile(0.5), 0, 0);
        while (lowest + highest < sample.Count / 5)
        {
            if ((sample.Values[^(highest + 1)] - median).IsAtLeast(median - sample.Values[lowest]))
                highest++;
            else
                lowest++;
        }

        return sample.Without(lowest, highest);
    }
}
