namespace Monitoring.Analysis.Scenarios;

/// <summary>
/// A scenario's results with a row for each enterprise, as CSV and workbooks give them. Amounts are in the row's currency.
/// </summary>
public static class StressTable
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "enterprise", "period", .. Stress.Carried.Select(item => item.Id), "funding_gap", "rating", "rating_grade", "breaches",
        "baseline_funding_gap", "baseline_rating", "baseline_rating_grade", "baseline_breaches", "currency", "taken_as_zero", "flags",
        "name", .. ScenarioTerm.All.Select(term => $"scenario_{term.Id}"),
    ];

    /// <summary>Each is a string, an int, a double, or null for unknown.</summary>
    public static object?[] ValuesOf(StressRun run) =>
    [
        run.Subject.Code,
        run.Subject.Period.ToString(),
        .. Stress.Carried.Select(item => (object?)run.Stressed.Year[item].FiniteOrNull()),
        .. VerdictOf(run.Stressed),
        .. VerdictOf(run.Baseline),
        run.Subject.Currency,
        string.Join(' ', Stress.TakenAsZero(run.Subject.Figures)),
        run.Subject.Risk.Flags.ToString(),
        run.Subject.Name,
        .. ScenarioTerm.All.Select(term => (object?)term.ValueIn(run.Shocks)),
    ];

    private static object?[] VerdictOf(StressOutcome outcome) =>
        [outcome.Year.FundingGap, outcome.Year.Verdict.Score.FiniteOrNull(), outcome.Year.Verdict.Grade?.Id, outcome.Breaches];
}
