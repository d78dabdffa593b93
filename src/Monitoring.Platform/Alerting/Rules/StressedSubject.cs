using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Scenarios;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>One enterprise or group as a rule that looks ahead sees it. The scan and a rule's trial share it.</summary>
/// <param name="years">The year after each of its statements, oldest first. It may be only that of the latest.</param>
internal sealed class StressedSubject(Rule rule, Gauge gauge, IReadOnlyList<YearAhead> years)
{
    /// <summary>Null for a group.</summary>
    public LatestRow? Scored { get; init; }

    /// <summary>Null for an enterprise.</summary>
    public Consolidation? Group { get; init; }

    public CaseSubject Subject => Scored is null
        ? new CaseSubject(SubjectKind.Group, Group!.Name)
        : new CaseSubject(SubjectKind.Enterprise, Scored.Enterprise.Code);

    public string AlertKey => Scored is null
        ? Alert.KeyOfGroup(rule.Id, Group!.Name)
        : Alert.KeyOf(rule.Id, Scored.Enterprise.Code, Scored.Enterprise.CohortId);

    /// <summary>For a group, these include the quarters for which only some of its members have filed.</summary>
    public IEnumerable<Quarter> Filed => Scored?.Enterprise.Periods ?? Group!.Quarters.Select(quarter => quarter.Period);

    /// <inheritdoc cref="ScoredGroup.CannotJudge(Alert)"/>
    public bool CannotJudge(Alert open) => Group is not null && ScoredGroup.CannotJudge(Group, open);

    /// <param name="open">Its open alert by the rule, if it has one.</param>
    public Readings Read(Alert? open = null)
    {
        var wereBreached = open?.Evidence.Ahead?.Breaches.Select(breach => breach.Id.ToString()).ToList();
        return gauge.Read(years, wereBreached ?? []);
    }

    /// <summary>The evidence of the latest year, in which the condition holds.</summary>
    public Evidence ToEvidence(ScenarioView scenario, string homeCurrency)
    {
        var readings = Read();
        var year = years[^1];
        var name = scenario.Scenario.Name ?? scenario.Id;
        BreachEvidence[] breaches = [.. year.Breaches.Select(BreachEvidence.Of)];
        return new(rule.Condition, readings.HeldSince, readings.Latest.Value, ValueState.Known, readings.Latest.Bound)
        {
            Measure = rule.Condition.Kind == ConditionKind.FundingGap ? "Funding gap" : "Covenants breached",
            Currency = homeCurrency,
            Ahead = new AheadEvidence(scenario.Id, name, scenario.ReadyMade, year.Horizon, year.FundingGap.FiniteOrNull(), breaches),
        };
    }
}
