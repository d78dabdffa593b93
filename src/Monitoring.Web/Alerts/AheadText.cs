using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Web.Scenarios;
using Monitoring.Web.Text;

namespace Monitoring.Web.Alerts;

/// <summary>Rules and alerts that look a year ahead, in the reader's language.</summary>
internal static class AheadText
{
    public static string Scenario(AheadEvidence ahead) => ahead.ReadyMade ? ScenarioText.ReadyName(ahead.Scenario) : ahead.ScenarioName;

    /// <param name="period">The quarter of the statement that the year starts from.</param>
    public static string Reading(Evidence evidence, Quarter period, double? value)
    {
        var scenario = Scenario(evidence.Ahead!);
        var horizon = Show.Period(period + 4);
        return evidence.Condition.Kind == ConditionKind.FundingGap
            ? T("“{0}”: a funding gap of {1} by {2}.", scenario, Show.Money(value, evidence.Currency!), horizon)
            : T("“{0}”: covenants breached in {1}: {2}.", scenario, horizon, Show.Number(value, 0));
    }

    /// <param name="scenarioName">If it is null, a saved scenario is named by its id.</param>
    public static string Of(Condition condition, string currency, string? scenarioName)
    {
        var id = condition.ScenarioId();
        var scenario = scenarioName ?? (ReadyScenarios.Find(id) is null ? id : ScenarioText.ReadyName(id));
        return condition switch
        {
            { Kind: ConditionKind.BreachAhead } => T("“{0}”: a covenant is breached within a year", scenario),
            { Above: > 0 and var bound } => T("“{0}”: a funding gap above {1} within a year", scenario, Show.ExactMoney(bound, currency)),
            _ => T("“{0}”: a funding gap within a year", scenario),
        };
    }
}
