using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Decides whether an open alert has got so much worse that subscribers are told again.</summary>
internal static class WorseningCheck
{
    /// <summary>
    /// The reading, if it is a grade lower than when subscribers were last told, or twice as far past the bound. A rating at the bottom
    /// of its scale can be neither, however deep the enterprise sinks, so twice the liabilities count as well.
    /// </summary>
    /// <param name="latest">The enterprise's scores in the reading's quarter. Null for a cohort or a covenant.</param>
    public static AlertReading? Find(Alert open, Rule rule, Reading reading, ScoreRow? latest, Engine engine)
    {
        var told = open.LastTold;
        if (reading.Signal != Signal.Holds || reading.Period < told.Period || !MeasuresTheSame(open.Evidence.Condition, rule.Condition))
            return null;

        var grade = rule.Condition.Method is { } method ? latest?[engine.IndexOf(method)].Grade : null;
        var isOnRating = rule.Condition.Kind == ConditionKind.Method && open.Evidence.Rating is not null;
        var liabilities = isOnRating ? latest?.RiskFigures.AsReported(KeyAmount.Liabilities).FiniteOrNull() : null;
        var isMuchWorse = IsLowerGrade(told.Grade, grade, rule.Condition, engine)
            || IsTwiceAsFar(open, reading, rule)
            || Worsening.HaveDoubled(told.Liabilities, liabilities);
        return isMuchWorse
            ? new(reading.Period, reading.Value.FiniteOrNull(), ValueStates.Of(reading.Value), grade?.Id) { Liabilities = liabilities }
            : null;
    }

    /// <summary>Whether the subject's own figures brought the reading. Those of a cohort's members are the cohort's own.</summary>
    /// <remarks>A rule that looks ahead also takes its figures from the scenario and the covenants.</remarks>
    public static bool IsFromStatement(Alert open, AlertReading reading, Cause cause) =>
        reading.Period > open.HeldIn
        || cause is Cause.Statement or Cause.Restatement or Cause.Exposure or Cause.Rates or Cause.Consolidation
        || cause is Cause.Scenario or Cause.Covenant or Cause.Waiver
        || (open.Enterprise is null && cause == Cause.Peers);

    /// <summary>A rule can be edited while its alert is open. With only another bound, the values can still be compared.</summary>
    public static bool MeasuresTheSame(Condition raisedOn, Condition current) =>
        raisedOn.Kind == current.Kind
        && raisedOn.Method == current.Method
        && raisedOn.Ratio == current.Ratio
        && raisedOn.Amount == current.Amount
        && raisedOn.Flag == current.Flag
        && raisedOn.Over == current.Over
        && raisedOn.ScenarioId() == current.ScenarioId()
        && (raisedOn.By is null) == (current.By is null)
        && (raisedOn.Methods ?? []).ToHashSet().SetEquals(current.Methods ?? []);

    private static bool IsLowerGrade(string? told, Grade? grade, Condition condition, Engine engine)
    {
        if (told is null || grade is null)
            return false;
        var bestFirst = engine.Methods[engine.IndexOf(condition.Method!)].Grades.Select(each => each.Id).ToList();
        return bestFirst.Contains(told) && bestFirst.IndexOf(grade.Id) > bestFirst.IndexOf(told);
    }

    private static bool IsTwiceAsFar(Alert open, Reading reading, Rule rule)
    {
        if (reading.Bound is not { } bound)
            return false;

        var told = open.LastTold.Number;
        var lowerIsWorse = rule.Condition.Kind == ConditionKind.Method
            || rule.Condition.Below is not null
            || open.Evidence.Covenant?.Terms.Min is not null;
        var before = lowerIsWorse ? bound - told : told - bound;
        var now = lowerIsWorse ? bound - reading.Value : reading.Value - bound;

        // Twice next to nothing is no news, so the value must also have moved by the margin. Nothing is above an unbounded distance.
        return now.IsAbove(before) && now.IsAtLeast(2 * before) && now.IsAtLeast(before + rule.Condition.DistanceOf(rule.Margin));
    }
}
