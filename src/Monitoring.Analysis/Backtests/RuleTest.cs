using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Backtests;

/// <summary>
/// An alert rule as a backtest tries it. Its alarm is an alert that would have been open, had every quarter been scanned.
/// </summary>
/// <param name="Covers">Whether an enterprise, by its code, is in the rule's scope.</param>
public sealed record RuleTest(string Id, string Name, Condition Condition, int Quarters, double Margin, Func<string, bool> Covers)
{
    /// <summary>For funding_gap: the scenario that the condition names. A ready-made one need not be given.</summary>
    public Scenario? Scenario { get => field ?? ReadyScenarios.Find(Condition.ScenarioId()); init; }

    /// <summary>Null if it can be tried.</summary>
    internal string? Obstacle(Observations observations) => Condition.Kind switch
    {
        ConditionKind.Overdue => "It rests on when statements were filed, which loaded history does not tell.",
        ConditionKind.Covenant or ConditionKind.BreachAhead => "It rests on covenants, which are no part of the scores.",
        ConditionKind.CellShare => "It is about the money of a cell of the review, and judges no single enterprise.",
        ConditionKind.FundingGap when Scenario is null => "Its scenario is unknown.",
        _ => Condition.Fault(observations.Engine)?.Message,
    };

    internal BacktestResult On(Observations observations)
    {
        var gauge = new Gauge(Condition, observations.Engine, Margin);

        // What the rule looks at serves as its score, turned so that more is better.
        var sign = Condition is { Kind: ConditionKind.Method } or { Below: not null } ? 1 : -1;
        var ofCohorts = Condition.Kind != ConditionKind.CohortShare ? null : observations.Cohorts.ToDictionary(
            scores => scores.Key,
            scores => gauge.Read(
                observations.Cohorts.Where(other => other.Key.Cohort == scores.Key.Cohort && other.Key.Period <= scores.Key.Period)));

        return BacktestResult.Of(Name, observations, (each, at) =>
        {
            var row = each.History[at];
            var readings = ofCohorts?[row.Cohort.Key] ?? Read(gauge, each.History[..(at + 1)], each.Sector, observations.Engine);
            var isOpen = readings.Replay(Quarters).Any(episode => episode.Resolved is null);
            return Covers(row.Enterprise) && readings.Latest.Period == row.Period
                ? new(sign * readings.Latest.Value, isOpen, each.Failed)
                : new(Numbers.Unknown, null, each.Failed);
        });
    }

    private Readings Read(Gauge gauge, ScoreRow[] rows, string? sector, Engine engine)
    {
        if (Condition.Kind != ConditionKind.FundingGap)
            return gauge.Read(rows);

        var shocks = Scenario!.For(rows[0].Enterprise, sector);
        var years =
            from row in rows
            let currency = row.RiskFigures.ForeignCurrency ?? engine.HomeCurrency
            let figures = KeptFigures.Of(row.Member!)
            let subject = new StressSubject(row.Enterprise, null, sector, currency, row.Period, figures, row.RiskFigures)
            select YearAhead.Of(subject, shocks, engine);
        return gauge.Read(years, wereBreached: []);
    }
}
