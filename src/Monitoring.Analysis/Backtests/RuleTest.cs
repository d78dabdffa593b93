using Monitoring.Analysis.Rules;

namespace Monitoring.Analysis.Backtests;

/// <summary>
/// An alert rule as a backtest tries it. Its alarm is an alert that would have been open, had every quarter been scanned.
/// </summary>
/// <param name="Covers">Whether an enterprise, by its code, is in the rule's scope.</param>
public sealed record RuleTest(string Id, string Name, Condition Condition, int Quarters, double Margin, Func<string, bool> Covers)
{
    /// <summary>Null if it can be tried.</summary>
    internal string? Obstacle(Observations observations) => Condition.Kind switch
    {
        ConditionKind.Overdue => "It rests on when statements were filed, which loaded history does not tell.",
        ConditionKind.Covenant => "It rests on covenants, which are no part of the scores.",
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
            var readings = ofCohorts?[row.Cohort.Key] ?? gauge.Read(each.History[..(at + 1)]);
            var isOpen = readings.Replay(Quarters).Any(episode => episode.Resolved is null);
            return Covers(row.Enterprise) && readings.Latest.Period == row.Period
                ? new(sign * readings.Latest.Value, isOpen, each.Failed)
                : new(Numbers.Unknown, null, each.Failed);
        });
    }
}
