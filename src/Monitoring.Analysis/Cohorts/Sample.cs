namespace Monitoring.Analysis.Cohorts;

/// <summary>
/// Finite values, sorted. Summing in that order makes every statistic independent of the order of arrival, to the last bit.
/// </summary>
public sealed class Sample
{
    /// <summary>The coefficient of variation up to which a sample is homogeneous.</summary>
    public const double HomogeneousUpTo = 0.33;

    private readonly ReadOnlyMemory<double> sorted;

    private Sample(ReadOnlyMemory<double> sorted) => this.sorted = sorted;

    public ReadOnlySpan<double> Values => sorted.Span;

    public int Count => sorted.Length;

    public double Mean
    {
        get
        {
            var sum = 0.0;
            foreach (var value in Values)
                sum += value;
            return sum / Count;
        }
    }

    /// <summary>The population standard deviation.</summary>
    public double Sigma
    {
        get
        {
            var (mean, squares) = (Mean, 0.0);
            foreach (var value in Values)
                squares += (value - mean) * (value - mean);
            return Math.Sqrt(squares / Count);
        }
    }

    /// <summary>Not finite when the mean is 0.</summary>
    public double Variation => Sigma / Math.Abs(Mean);

    public bool IsHomogeneous => Variation.IsAtMost(HomogeneousUpTo);

    public static Sample Of<T>(IReadOnlyList<T> source, Func<T, double> valueOf)
    {
        var values = new double[source.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = valueOf(source[i]);
        return Taking(values);
    }

    /// <param name="taken">Becomes the sample's own, and is reordered.</param>
    internal static Sample Taking(Memory<double> taken)
    {
        var values = taken.Span;
        var count = 0;
        foreach (var value in values)
        {
            values[count] = value;
            count += double.IsFinite(value) ? 1 : 0;
        }

        RadixSort.Sort(values[..count]);
        return new(taken[..count]);
    }

    /// <summary>Mininchuk's number of bins: the least odd integer that is at least 5 log₁₀ n.</summary>
    public static int BinsFor(int count) => (int)Math.Ceiling((5 * Math.Log10(count)).Rounded()) | 1;

    /// <summary>Interpolated at (n − 1) p; unknown for an empty sample.</summary>
    public double Quantile(double p)
    {
        if (Count == 0)
            return Numbers.Unknown;
        var position = (Count - 1) * p;
        var below = (int)position;
        return Values[below] + ((position - below) * (Values[Math.Min(below + 1, Count - 1)] - Values[below]));
    }

    public Sample Without(int lowest, int highest) => new(sorted[lowest..^highest]);

    public Sample ClampedTo(double lo, double hi)
    {
        var clamped = sorted.ToArray();
        foreach (ref var value in clamped.AsSpan())
            value = Math.Clamp(value, lo, hi);
        return new(clamped);
    }

    /// <summary>Counts in equal bins from the least value to the greatest, which goes in the last.</summary>
    public int[] Histogram(int bins)
    {
        var counts = new int[bins];
        var (lo, width) = (Values[0], (Values[^1] - Values[0]) / bins);
        foreach (var value in Values)
            counts[width > 0 ? Math.Min(bins - 1, (int)((value - lo) / width).Rounded()) : 0]++;
        return counts;
    }
}
