using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Host.Assess;

namespace Monitoring.Host.Scenarios;

/// <summary>A scenario's results for the terminal.</summary>
internal sealed class StressText(TextWriter output, bool inColour)
{
    private const string StandingAssumptions = "Non-current assets stay as they are, and all debt is rolled over.";
    private const int MostListed = 10;

    private static readonly Figure[] KeyFigures =
        [Item.Revenue, Item.OperatingProfit, Item.NetProfit, Item.Cash, Derived.Debt, Item.Equity, Item.TotalAssets];

    public static void WriteLeftOut(StressSummary summary, TextWriter error)
    {
        foreach (var (reason, count, examples) in summary.LeftOut)
        {
            var cause = reason == StressSummary.NoStatement ? "no statement for that quarter" : $"no {reason}";
            var more = count > examples.Count ? ", …" : "";
            error.WriteLine($"Left out: {Count(count)} with {cause} ({string.Join(", ", examples)}{more}).");
        }

        if (summary.WithoutRate > 0)
            error.WriteLine($"Not in the sums of money: {Count(summary.WithoutRate)} with no exchange rate. Pass --rates.");
    }

    public void Write(StressSummary summary, Scenario scenario)
    {
        string Money(double? amount) => TableText.Money(amount ?? Numbers.Unknown, summary.Currency);
        StressStanding[] standings = [summary.Today, summary.Baseline, summary.Stressed];
        GridCell[] Row(string name, Func<StressStanding, string> valueOf) => [name, .. standings.Select(valueOf).Select(Cell)];

        output.WriteLine($"{Count(summary.Enterprises)} enterprises, from {string.Join(", ", summary.Periods.Keys)}.");
        WriteTerms(scenario.ForAll());
        if (scenario.Sectors?.Count > 0 || scenario.Enterprises?.Count > 0)
            output.WriteLine("Some sectors or enterprises have terms of their own.");

        WriteGrid(
        [
            ["", "today", "baseline", "scenario"],
            .. summary.Today.Grades.Keys.Select(grade => Row(grade, standing => Count(standing.Grades[grade]))),
            Row("at crisis", standing => Count(standing.AtCrisis)),
            Row("their liabilities", standing => Money(standing.ExposureAtCrisis)),
            Row("with a funding gap", standing => Count(standing.WithFundingGap)),
            Row("funding gap", standing => Money(standing.FundingGap)),
        ]);
        output.WriteLine();
        output.WriteLine($"Reaching crisis: {Count(summary.ReachingCrisis)}, with liabilities of {Money(summary.ExposureReachingCrisis)}.");
        if (summary.LargestGaps.Count == 0)
            return;

        WriteGrid(
        [
            ["largest gaps", "name", "today", "scenario", "baseline gap", "gap"],
            .. summary.LargestGaps.Take(MostListed).Select(GridCell[] (enterprise) =>
            [
                enterprise.Enterprise, enterprise.Name ?? "", Grade(enterprise.Today), Grade(enterprise.Stressed),
                Money(enterprise.BaselineFundingGap), Money(enterprise.FundingGap),
            ]),
        ]);
    }

    public void Write(StressDetail detail)
    {
        string Money(double? amount) => TableText.Money(amount ?? Numbers.Unknown, detail.Currency);
        GridCell[] FigureRow(Figure figure) =>
        [
            figure.Name,
            Money(detail.Figures[figure.Id]),
            Money(detail.Baseline.Figures[figure.Id]),
            Money(detail.Stressed.Figures[figure.Id]),
        ];
        GridCell[] StepRow(CashStep step) => [step.Name, Money(step.In(detail.Baseline.Bridge)), Money(step.In(detail.Stressed.Bridge))];

        output.WriteLine($"{detail.Subject} {detail.Name}".TrimEnd() + $", from {detail.Period} to {detail.Horizon}.");
        WriteTerms(detail.Shocks);
        if (detail.TakenAsZero.Count > 0)
            output.WriteLine($"Unknown, and counted as 0: {string.Join(", ", detail.TakenAsZero)}.");
        if (detail.BorrowingAssumed)
            output.WriteLine("Long-term debt is unknown, so all non-current liabilities count as borrowing.");

        WriteGrid(
        [
            ["", "today", "baseline", "scenario"],
            ["Rating", Grade(detail.Rating), Grade(detail.Baseline.Rating), Grade(detail.Stressed.Rating)],
            .. KeyFigures.Select(FigureRow),
        ]);
        WriteGrid([["", "baseline", "scenario"], .. CashStep.All.Select(StepRow)]);
        output.WriteLine();
        output.WriteLine($"The least fall in volume that opens a funding gap: {Fall(detail.BreakingPoints.FundingGap)}.");
        output.WriteLine($"The least that takes the rating to crisis: {Fall(detail.BreakingPoints.Crisis)}.");
    }

    private static GridCell Cell(string text) => text;

    private static GridCell Grade(Mark mark) => new(mark.Grade ?? "no assets", mark.Level ?? Level.Crisis);

    private static string Count(int? count) => count?.ToString("N0", CultureInfo.InvariantCulture) ?? "-";

    private static string Fall(double? fall) => fall?.ToString("0%", CultureInfo.InvariantCulture) ?? "none does";

    private void WriteTerms(Shocks shocks)
    {
        var used = ScenarioTerm.All.Where(term => !term.IsShock || term.ValueIn(shocks) != 0);
        output.WriteLine(string.Join(", ", used.Select(term => FormattableString.Invariant($"{term.Id} {term.ValueIn(shocks)}"))) + ".");
        output.WriteLine(StandingAssumptions);
    }

    private void WriteGrid(IReadOnlyList<GridCell[]> rows)
    {
        output.WriteLine();
        TextGrid.Write(rows, output, inColour);
    }
}
