using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>What becomes of an open alert, given how its condition now stands.</summary>
internal static class AlertTransitions
{
    /// <summary>How long a condition with no fixed bound must stay away, if only peers or policy took it away.</summary>
    public static readonly TimeSpan SettlingTime = TimeSpan.FromDays(1);

    /// <summary>Whether <see cref="Next"/> could give an event. Finding the cause is too dear to do for every open alert.</summary>
    public static bool MayChange(Alert open, Reading reading, bool redefined) => reading.Signal switch
    {
        Signal.Holds => open.Lapse is not null || reading.Period > open.HeldIn,
        Signal.Unknown or Signal.Near => open.Lapse is not null || redefined,
        _ => true,
    };

    /// <summary>Whether every statement that it held on is gone, and those that are left could neither keep it nor end it.</summary>
    public static bool IsBaseless(Alert open, Reading reading, IEnumerable<Quarter> filed) =>
        reading.Signal is Signal.Unknown or Signal.Near && !filed.Any(period => period >= open.Period && period <= open.HeldIn);

    /// <param name="redefined">Whether the rule now has another condition, so that the old one's margin no longer applies.</param>
    public static AlertEvent? Next(Alert open, Reading reading, Cause cause, bool redefined, DateTimeOffset now)
    {
        return reading.Signal switch
        {
            Signal.Holds => Held(reading.Period, reading.Value.FiniteOrNull()),
            _ when redefined => new AlertResolved(Ending.RuleChanged, Cause.Policy) { By = AlertEvent.Scan, At = now },
            Signal.Unknown or Signal.Near => Held(open.HeldIn, open.HeldAt),
            Signal.Clear => Recovered(cause),
            _ when reading.Period > open.HeldIn || cause is Cause.Statement or Cause.Restatement => Recovered(cause),
            _ when open.Lapse is { } lapse => now >= lapse.At + SettlingTime ? Recovered(lapse.Cause) : null,
            _ => new AlertLapsed(cause) { By = AlertEvent.Scan, At = now },
        };

        AlertEvent Held(Quarter period, double? value) => new AlertHeld(period, value) { By = AlertEvent.Scan, At = now };

        AlertEvent Recovered(Cause by) =>
            new AlertResolved(Ending.Recovered, by, reading.Period, reading.Value.FiniteOrNull()) { By = AlertEvent.Scan, At = now };
    }
}
