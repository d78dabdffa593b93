using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>The evidence of an alert that looks a year ahead, in plain words.</summary>
internal static class AheadWording
{
    public static string WhatHolds(Evidence evidence, Quarter period)
    {
        var ahead = evidence.Ahead!;
        var scenario = ahead.Scenario == ReadyScenarios.BaselineId
            ? $"After another year of the results of {period}"
            : $"Under the scenario '{ahead.ScenarioName}', from its statement for {period}";
        if (evidence.Condition.Kind == ConditionKind.BreachAhead)
            return $"{scenario}, it would in {ahead.Horizon} breach {string.Join("; and ", ahead.Breaches.Select(Breach))}.";

        var bound = evidence.Bound > 0 ? $", above {ValueWording.Shown(evidence, evidence.Bound)}" : "";
        return $"{scenario}, it would have a funding gap of {ValueWording.Shown(evidence, evidence.Value)} by {ahead.Horizon}{bound}.";
    }

    private static string Breach(BreachEvidence breach)
    {
        var terms = breach.Terms;
        var value = ValueWording.Shown(terms, breach.Value, breach.State);
        var side = terms.Max is null ? "at least" : "at most";
        var bound = ValueWording.Shown(terms, (double)terms.Bound, ValueState.Known);
        return $"{CovenantWording.Name(breach.Name, breach.Lender)}: {terms.MeasureName} would be {value}, and must be {side} {bound}";
    }
}
