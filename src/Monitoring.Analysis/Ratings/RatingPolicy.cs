using System.Runtime.InteropServices;

namespace Monitoring.Analysis.Ratings;

/// <summary>How a factor's value earns points: along straight lines between the knots, and as the nearer end beyond them.</summary>
/// <param name="Knots">Rising.</param>
/// <param name="Points">One for each knot, never falling.</param>
public sealed record PointScale(IReadOnlyList<double> Knots, IReadOnlyList<double> Points)
{
    internal double Most => SpanOf(Points)[^1];

    internal double At(double value)
    {
        if (!value.IsKnown())
            return Numbers.Unknown;
        var knots = SpanOf(Knots);
        var points = SpanOf(Points);
        if (value <= knots[0])
            return points[0];

        for (var upper = 1; upper < knots.Length; upper++)
        {
            if (value > knots[upper])
                continue;
            var share = (value - knots[upper - 1]) / (knots[upper] - knots[upper - 1]);
            return points[upper - 1] + (share * (points[upper] - points[upper - 1]));
        }

        return points[^1];
    }

    /// <summary>Every statement is placed on each scale, and a list is slow to read through its interface.</summary>
    private static ReadOnlySpan<double> SpanOf(IReadOnlyList<double> values) => values switch
    {
        List<double> list => CollectionsMarshal.AsSpan(list),
        double[] array => array,
        _ => values.ToArray(),
    };
}

/// <summary>The two numbers that turn points into a chance of failure within a year.</summary>
public sealed record FailureOdds
{
    public const double LeastChance = 0.00001;
    public const double MostChance = 0.5;

    internal const double MiddlePoints = 50;

    /// <summary>The chance at 50 points, as a fraction: 0.02 is 2%.</summary>
    public double ChanceAtMiddle { get; init; } = 0.02;

    /// <summary>The odds double with every so many points fewer.</summary>
    public double DoublingPoints { get; init; } = 15;

    public double ChanceAt(double points)
    {
        var oddsAtMiddle = ChanceAtMiddle / (1 - ChanceAtMiddle);
        var odds = oddsAtMiddle * Math.Pow(2, (MiddlePoints - points) / DoublingPoints);
        return odds / (1 + odds);
    }
}

/// <summary>The choices of <c>rating</c>. The factors' greatest points add up to 100.</summary>
public sealed record RatingPolicy
{
    public PointScale Capital { get; init; } = Scale([-1, 0, 0.2, 0.45, 0.8], [0, 5, 13, 26, 35]);

    public PointScale Profit { get; init; } = Scale([-0.2, -0.03, 0, 0.03, 0.12], [0, 2, 9, 18, 25]);

    /// <summary>Of the quick ratio.</summary>
    public PointScale Liquidity { get; init; } = Scale([0.1, 0.5, 0.8, 1.2, 2], [0, 5, 13, 17, 20]);

    /// <summary>Of the current ratio, which stands in where inventories are unknown.</summary>
    public PointScale CurrentLiquidity { get; init; } = Scale([0.3, 0.7, 1, 1.5, 2.5], [0, 5, 12, 17, 20]);

    public PointScale Repayment { get; init; } = Scale([-0.1, 0, 0.1, 0.3], [0, 2, 6, 10]);

    public PointScale Growth { get; init; } = Scale([-0.25, 0, 0.1], [0, 5, 10]);

    /// <summary>How many points the rating may gain in a year. Without a limit, one write-off of debt lifts a firm from G to A.</summary>
    public double RecoveryPoints { get; init; } = 30;

    /// <summary>How many points it must move in a year to be improving or worsening.</summary>
    public double TrendPoints { get; init; } = 10;

    /// <summary>The least scores of the grades A to F.</summary>
    public IReadOnlyList<double> GradeBounds { get; init; } = [0.85, 0.70, 0.55, 0.40, 0.25, 0.10];

    public FailureOdds Odds { get; init; } = new();

    private static PointScale Scale(List<double> knots, List<double> points) => new(knots, points);
}
