using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Reviews;

/// <param name="Numerator">In the tenant's currency. It and the denominator are both known, or neither is.</param>
internal readonly record struct RatioParts(double Value, double Numerator, double Denominator);

/// <summary>
/// The ratios of a review, for each statement. They need the statements' figures, which are too many to hold, so they are added a
/// cohort at a time before the review is made.
/// </summary>
public sealed class ReviewRatios(IReadOnlyList<Ratio> ratios)
{
    private static readonly RatioParts NoParts = new(Numbers.Unknown, Numbers.Unknown, Numbers.Unknown);

    private readonly Dictionary<CohortKey, RatioParts[]> byCohort = [];

    public void Add(ScoreRow row, KeptFigures kept)
    {
        if (!byCohort.TryGetValue(row.Cohort.Key, out var parts))
            byCohort[row.Cohort.Key] = parts = [.. Enumerable.Repeat(NoParts, row.Cohort.Enterprises.Length * ratios.Count)];

        var risk = row.RiskFigures;
        var own = FigureSet.Of(kept, closingRate: 1, averageRate: 1);
        var translated = risk is { ClosingRate: 1, AverageRate: 1 } ? own : FigureSet.Of(kept, risk.ClosingRate, risk.AverageRate);
        for (var i = 0; i < ratios.Count; i++)
        {
            var ratio = ratios[i];
            var denominator = ratio.DenominatorIn(translated);
            parts[(row.Index * ratios.Count) + i] = new RatioParts(
                Value: ratio.ValueIn(ratio.DependsOnCurrency ? translated : own),
                Numerator: denominator.IsKnown() ? ratio.NumeratorIn(translated) : Numbers.Unknown,
                Denominator: denominator);
        }
    }

    /// <summary>One for each ratio.</summary>
    /// <exception cref="KeyNotFoundException">The row's cohort was not added.</exception>
    internal ReadOnlySpan<RatioParts> Of(ScoreRow row) =>
        ratios.Count == 0 ? [] : byCohort[row.Cohort.Key].AsSpan(row.Index * ratios.Count, ratios.Count);
}
