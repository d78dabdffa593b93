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
    internal string? Obstacle(Engine engine) => Condition.Kind switch
    {
        ConditionKind.Overdue => "It rests on when statements were filed, which loaded history does not tell.",
        ConditionKind.Covenant or ConditionKind.BreachAhead => "It rests on covenants, which are no part of the scores.",
        ConditionKind.CellShare => "It is about the money of a cell of the review, and judges no single enterprise.",
        ConditionKind.FundingGap when Scenario is null => "Its scenario is unknown.",
        _ => Condition.Fault(engine)?.Message,
    };
}
