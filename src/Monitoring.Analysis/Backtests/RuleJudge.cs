using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Backtests;

/// <summary>Says what a rule would have made of an observation.</summary>
/// <param name="rule">One that has no obstacle.</param>
internal sealed class RuleJudge(RuleTest rule, Engine engine)
{
    private readonly Gauge gauge = new(rule.Condition, engine, rule.Margin);

    /// <summary>For a rule on cohorts: its readings up to each quarter of each.</summary>
    private readonly Dictionary<CohortKey, Readings> cohortReadings = [];

    public RuleTest Rule => rule;

    /// <summary>An observation's cohorts must be added before it is judged.</summary>
    /// <param name="cohorts">Every quarter of some cohorts, oldest first.</param>
    public void AddCohorts(IReadOnlyList<CohortScores> cohorts)
    {
        if (rule.Condition.Kind != ConditionKind.CohortShare)
            return;

        foreach (var key in cohorts.Select(scores => scores.Key))
            cohortReadings[key] = gauge.Read(cohorts.Where(other => other.Key.Cohort == key.Cohort && other.Key.Period <= key.Period));
    }

    /// <param name="at">A place in the observation's history.</param>
    public Trial TrialOf(Observation observation, int at)
    {
        var row = observation.History[at];
        var readings = Read(observation.History[..(at + 1)], observation.Sector);
        if (!rule.Covers(row.Enterprise) || readings.Latest.Period != row.Period)
            return new Trial(Numbers.Unknown, null, observation.Failed);

        // What the rule looks at serves as its score, turned so that more is better.
        var sign = rule.Condition is { Kind: ConditionKind.Method } or { Below: not null } ? 1 : -1;
        var isOpen = readings.Replay(rule.Quarters).Any(episode => episode.Resolved is null);
        return new Trial(sign * readings.Latest.Value, isOpen, observation.Failed);
    }

    private Readings Read(ScoreRow[] rows, string? sector)
    {
        if (rule.Condition.Kind == ConditionKind.CohortShare)
            return cohortReadings[rows[^1].Cohort.Key];
        if (rule.Condition.Kind != ConditionKind.FundingGap)
            return gauge.Read(rows);

        var shocks = rule.Scenario!.For(rows[0].Enterprise, sector);
        var years =
            from row in rows
            let currency = row.RiskFigures.ForeignCurrency ?? engine.HomeCurrency
            let figures = KeptFigures.Of(row.Member!)
            let subject = new StressSubject(row.Enterprise, null, sector, currency, row.Period, figures, row.RiskFigures)
            select YearAhead.Of(subject, shocks, engine);
        return gauge.Read(years, wereBreached: []);
    }
}
