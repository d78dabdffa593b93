using Monitoring.Analysis.Ratings;

namespace Monitoring.Analysis.Scoring;

/// <summary>The columns that the score table gains on request: the rest of the rating's verdict, and the key amounts.</summary>
internal static class MoneyColumns
{
    public static IReadOnlyList<string> Names { get; } =
        ["chance_of_failure", "rating_trend", "rating_reasons", "dormant", .. KeyAmounts.All.Select(amount => amount.Id())];

    /// <summary>Amounts are in the home currency, so that a column can be added up.</summary>
    public static object?[] ValuesOf(RiskFigures figures) =>
    [
        figures.ChanceOfFailure,
        figures.Trend?.ToString().ToLowerInvariant(),
        string.Join(' ', figures.Weakest).ToLowerInvariant(),
        figures.IsDormant ? "true" : "false",
        .. KeyAmounts.All.Select(amount => (object)Math.Round(figures[amount], 2)),
    ];
}
