using Marten;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Scenarios;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>The scenario that a rule which looks ahead runs on.</summary>
internal static class RuleScenario
{
    public static async Task<Answer<ScenarioView>> FindAsync(IQuerySession session, Rule rule, CancellationToken cancellation)
    {
        var scenarios = await SavedScenarios.LoadAsync(session, instant: null, cancellation);
        if (scenarios.Find(rule.Condition.ScenarioId()) is { } scenario)
            return scenario;
        return Failure.Invalid(
            "condition.scenario", "rule-scenario-unknown", "condition.scenario must be the id of a saved or ready-made scenario.");
    }
}
