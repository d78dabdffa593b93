namespace Monitoring.Analysis.Warning;

/// <summary>One input of one assessment.</summary>
/// <param name="AmongPeers">Its place in the cohort, from 0 to 1.</param>
/// <param name="Trust">How much that place counts, against the place in the fitted sample.</param>
public readonly record struct InputValue(double Value, double AmongPeers = 0, double Trust = 0)
{
    /// <summary>Stands for an unbounded value, which JSON cannot hold.</summary>
    internal const double End = 1e100;

    /// <summary>Evenly spaced quantiles of the known values, ends included. None if none is known.</summary>
    public static double[] KnotsOf(IEnumerable<double> values, int count)
    {
        var sorted = values.Where(Numbers.IsKnown).Select(Bounded).ToArray();
        Array.Sort(sorted);
        return sorted.Length == 0
            ? []
            : [.. Enumerable.Range(0, count).Select(i => sorted[(int)Math.Round((sorted.Length - 1.0) * i / (count - 1))])];
    }

    /// <summary>
    /// What a model sees: a place from 0 to 1, so that no outlier counts for more than the end of the scale. Unknown stays so.
    /// </summary>
    public double PlaceAmong(ReadOnlySpan<double> knots) =>
        Trust == 1 ? AmongPeers : (Trust * AmongPeers) + ((1 - Trust) * Place(Value, knots));

    internal static double Place(double value, ReadOnlySpan<double> knots)
    {
        if (!value.IsKnown() || knots.Length < 2)
            return Numbers.Unknown;

        var (x, below) = (Bounded(value), 0);
        while (below < knots.Length && knots[below] < x)
            below++;
        var upTo = below;
        while (upTo < knots.Length && knots[upTo] == x)
            upTo++;

        var position = upTo > below ? (below + upTo - 1) / 2.0
            : below == 0 ? 0
            : below == knots.Length ? below - 1
            : below - 1 + ((x - knots[below - 1]) / (knots[below] - knots[below - 1]));
        return position / (knots.Length - 1);
    }

    private static double Bounded(double value) => Math.Clamp(value, -End, End).Rounded() + 0.0;
}
