using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Cohorts;

/// <summary>
/// The distribution of a measure's finite values. With too few of them, only <paramref name="N"/> and the reason are given.
/// </summary>
public sealed record Summary(int N) : Reasoned
{
    public double? Min { get; init; }

    public double? Q1 { get; init; }

    public double? Median { get; init; }

    public double? Q3 { get; init; }

    public double? Max { get; init; }

    public double? Mean { get; init; }

    /// <summary>The population standard deviation.</summary>
    public double? Sigma { get; init; }

    /// <summary>σ over the magnitude of the mean.</summary>
    public double? Variation { get; init; }

    /// <summary>Whether the variation is 33% or less.</summary>
    public bool? Homogeneous { get; init; }

    /// <summary>Counts in equal bins from the minimum to the maximum.</summary>
    public IReadOnlyList<int> Histogram { get; init; } = [];

    public static Summary Of(Sample sample, int minPeers) => sample.Count < minPeers
        ? new(sample.Count) { Why = Analysis.Reason.FewPeers(sample.Count, minPeers) }
        : new(sample.Count)
        {
            Min = sample.Values[0],
            Q1 = sample.Quantile(0.25),
            Median = sample.Quantile(0.5),
            Q3 = sample.Quantile(0.75),
            Max = sample.Values[^1],
            Mean = sample.Mean,
            Sigma = sample.Sigma,
            Variation = sample.Variation.FiniteOrNull(),
            Homogeneous = double.IsFinite(sample.Variation) ? sample.IsHomogeneous : null,
            Histogram = sample.Histogram(Sample.BinsFor(sample.Count)),
        };
}
