using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratings;

namespace Monitoring.Analysis.Scenarios;

/// <summary>
/// The least fall in the quantity sold, as a fraction in steps of 0.01, that brings each trouble within a year. It is 0 if the baseline
/// already has that trouble, and null if no fall brings it.
/// </summary>
/// <param name="Breach">Of any covenant.</param>
/// <param name="Crisis">By the rating.</param>
public sealed record BreakingPoints(double? FundingGap, double? Breach, double? Crisis)
{
    private const int Steps = 100;

    /// <param name="shocks">Only their assumptions are used.</param>
    /// <param name="breaches">Whether a year breaches a covenant.</param>
    public static BreakingPoints Of(KeptFigures start, Shocks shocks, Rating rating, Func<StressedYear, bool> breaches)
    {
        // Every step is tried, since a fall also frees working capital, and so a greater one need not be worse.
        var years = Enumerable.Range(0, Steps + 1)
            .Select(step => Stress.Apply(start, shocks.Baseline() with { Volume = -(double)step / Steps }, rating))
            .ToList();

        double? LeastFall(Predicate<StressedYear> breaks) => years.FindIndex(breaks) is >= 0 and var step ? (double)step / Steps : null;

        return new BreakingPoints(
            FundingGap: LeastFall(year => year.FundingGap > 0),
            Breach: LeastFall(year => breaches(year)),
            Crisis: LeastFall(year => year.IsAtCrisis));
    }
}
