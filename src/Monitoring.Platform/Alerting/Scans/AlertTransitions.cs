using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Decides what becomes of an open alert, given how its condition now stands.</summary>
internal static class AlertTransitions
{
    /// <summary>
    /// How long a condition with no fixed bound must stay false before its alert resolves, if only peers or the policy made it
    /// false. Such a condition has no margin, so without this wait each peer's statement could resolve and raise it again.
    /// </summary>
    public static readonly TimeSpan RecoveryDelay = TimeSpan.FromDays(1);

    /// <summary>
    /// Whether <see cref="Next"/> could give an event. It needs the cause, and finding that for every open alert costs too much.
    /// </summary>
    public static bool MayChange(Alert open, Reading reading, bool conditionChanged) => reading.Signal switch
    {
        Signal.Holds => open.Lapse is not null || reading.Period > open.HeldIn,
        Signal.Unknown or Signal.Near => open.Lapse is not null || conditionChanged,
        _ => true,
    };

    /// <summary>Whether every statement in which the condition held is withdrawn, and the rest neither confirm nor end it.</summary>
    /// <param name="filed">The quarters for which the subject has a statement.</param>
    public static bool HasLostItsStatements(Alert open, Reading reading, IEnumerable<Quarter> filed) =>
        IsInconclusive(reading) && !filed.Any(period => period >= open.Period && period <= open.HeldIn);

    /// <summary>The event to record, if any.</summary>
    /// <param name="conditionChanged">Whether the rule now has another condition, so that the old margin no longer applies.</param>
    public static AlertEvent? Next(Alert open, Reading reading, Cause cause, bool conditionChanged, DateTimeOffset now)
    {
        if (!MayChange(open, reading, conditionChanged))
            return null;
        if (reading.Signal == Signal.Holds)
            return new AlertHeld(reading.Period, reading.Value.FiniteOrNull()) { By = AlertEvent.Scan, At = now };
        if (conditionChanged)
            return new AlertResolved(Ending.RuleChanged, Cause.Policy) { By = AlertEvent.Scan, At = now };

        // The condition is no longer known to be false, so this event cancels the lapse and changes nothing else.
        if (IsInconclusive(reading))
            return new AlertHeld(open.HeldIn, open.HeldValue) { By = AlertEvent.Scan, At = now };
        if (reading.Signal == Signal.Clear)
            return Recovered(reading, cause, now);

        // From here on, the condition is false but has no fixed bound. Only the subject's own figures end it at once.
        var ownFiguresChanged = reading.Period > open.HeldIn || cause is Cause.Statement or Cause.Restatement;
        if (ownFiguresChanged)
            return Recovered(reading, cause, now);
        if (open.Lapse is not { } lapse)
            return new AlertLapsed(cause) { By = AlertEvent.Scan, At = now };
        return now >= lapse.At + RecoveryDelay ? Recovered(reading, lapse.Cause, now) : null;
    }

    /// <summary>Whether the condition still holds in the same quarter, but with another value than the one on record.</summary>
    public static bool HasNewValue(Alert open, Rule rule, Reading reading) =>
        reading.Signal == Signal.Holds
        && reading.Period == open.HeldIn
        && reading.Value.FiniteOrNull()?.Rounded() != open.HeldValue?.Rounded()
        && WorseningCheck.MeasuresTheSame(open.Evidence.Condition, rule.Condition);

    /// <summary>Once the rule has been edited to measure something else, its value must not be shown as the alert's latest.</summary>
    public static AlertEvent WithComparableValue(AlertEvent change, Alert open, Rule rule) =>
        change is AlertHeld held && !WorseningCheck.MeasuresTheSame(open.Evidence.Condition, rule.Condition)
            ? held with { Value = null }
            : change;

    private static bool IsInconclusive(Reading reading) => reading.Signal is Signal.Unknown or Signal.Near;

    private static AlertResolved Recovered(Reading reading, Cause cause, DateTimeOffset now) =>
        new(Ending.Recovered, cause, reading.Period, reading.Value.FiniteOrNull()) { By = AlertEvent.Scan, At = now };
}
