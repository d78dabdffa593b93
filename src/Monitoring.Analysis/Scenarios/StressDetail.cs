using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Scenarios;

/// <summary>A year as a scenario leaves it. Amounts are in the statement's currency, and null is unknown.</summary>
/// <param name="Rating">It has no score if no assets are left.</param>
/// <param name="Figures">Items, and the figures derived from them.</param>
/// <param name="ExchangeLoss">By how much borrowing in foreign currency grew. It is in the profit, but no cash is paid.</param>
public sealed record StressedYearView(
    Mark Rating, double FundingGap, IReadOnlyDictionary<string, double?> Figures, double ExchangeLoss, CashBridge Bridge);

/// <summary>One covenant at the end of the year.</summary>
public sealed record StressedCovenant(
    string Id, string Name, string? Lender, CovenantTerms Terms, CovenantTest Baseline, CovenantTest Stressed);

/// <summary>What a scenario does to one enterprise or group, beside the baseline.</summary>
/// <param name="Period">The quarter that it starts from.</param>
/// <param name="Horizon">The quarter in which its year ends.</param>
/// <param name="Shocks">The shocks and assumptions that were applied.</param>
/// <param name="Rating">That of the statement that it starts from.</param>
/// <param name="Figures">Those of the statement that it starts from.</param>
/// <param name="Covenants">Those that cover the horizon.</param>
/// <param name="TakenAsZero">Unknown items that counted as 0 in the steps. They stay unknown in the result.</param>
/// <param name="BorrowingAssumed">True if long-term debt is unknown, so that all non-current liabilities counted as borrowing.</param>
/// <param name="Flagged">True if the statement that it starts from rests on an open flag.</param>
public sealed record StressDetail(
    string Subject, string? Name, string Currency, Quarter Period, Quarter Horizon, Shocks Shocks, Mark Rating,
    IReadOnlyDictionary<string, double?> Figures, StressedYearView Baseline, StressedYearView Stressed,
    IReadOnlyList<StressedCovenant> Covenants, BreakingPoints BreakingPoints, IReadOnlyList<string> TakenAsZero, bool BorrowingAssumed,
    bool Flagged)
{
    private static readonly Figure[] Shown = [.. Stress.Carried, Derived.Liabilities, Derived.Debt, Derived.NetDebt, Derived.Ebitda];

    /// <param name="subject">One that lacks no needed item.</param>
    public static StressDetail Of(StressSubject subject, Shocks shocks, Engine engine)
    {
        var run = StressRun.Of(subject, shocks, engine);
        var covenants = subject.CovenantsAtHorizon.Select((covenant, i) => new StressedCovenant(
            covenant.Id, covenant.Name, covenant.Lender, covenant.Terms, run.Baseline.Covenants[i], run.Stressed.Covenants[i]));
        bool Breaches(StressedYear year) => subject.TestCovenants(year, engine).Any(test => test.State == CovenantState.Breached);

        return new StressDetail(
            subject.Code, subject.Name, subject.Currency, subject.Period, subject.Horizon, shocks,
            Rating: Mark.Of(subject.Risk.Verdict),
            Figures: ById(FigureSet.Of(subject.Figures, closingRate: 1, averageRate: 1)),
            Baseline: ViewOf(run.Baseline.Year),
            Stressed: ViewOf(run.Stressed.Year),
            Covenants: [.. covenants],
            BreakingPoints: BreakingPoints.Of(subject.Figures, shocks, engine.Rating, Breaches),
            TakenAsZero: [.. Stress.TakenAsZero(subject.Figures).Select(item => item.Id)],
            BorrowingAssumed: !subject.Figures[Item.LongTermDebt].IsKnown(),
            Flagged: !subject.Risk.Flags.IsEmpty);

        StressedYearView ViewOf(StressedYear year)
        {
            var figures = year.AsSubject(engine, subject.Horizon, subject.Currency).Figures;
            return new(Mark.Of(year.Verdict), year.FundingGap, ById(figures), year.ExchangeLoss, year.Bridge);
        }
    }

    private static Dictionary<string, double?> ById(FigureSet figures) =>
        Shown.ToDictionary(figure => figure.Id, figure => figures.NumberOf(figure).FiniteOrNull());
}
