using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>How an enterprise stands against the filing calendar at one instant. A day ends at midnight UTC.</summary>
/// <param name="Missed">The deadlines that have passed since its latest statement, oldest first.</param>
/// <param name="IsLate">Whether the rule holds, which it does once as many deadlines have been missed as it has quarters.</param>
/// <param name="NextChange">When one more deadline will pass.</param>
internal sealed record Lateness(List<Deadline> Missed, bool IsLate, DateTimeOffset NextChange)
{
    public static Lateness Of(EnterpriseView enterprise, Rule rule, FilingCalendar calendar, DateTimeOffset now)
    {
        var unmet = calendar.After(enterprise.Code, enterprise.Periods);
        var missed = unmet.TakeWhile(deadline => LateFrom(deadline) <= now).ToList();
        var next = unmet.ElementAt(missed.Count);
        return new(missed, IsLate: missed.Count >= rule.Quarters, LateFrom(next));
    }

    /// <summary>
    /// The missed deadline that keeps the alert open. Null if the rule no longer holds, the alert's statement is no longer overdue,
    /// or the alert was raised when the rule had another kind of condition.
    /// </summary>
    public Deadline? DeadlineOf(Alert open) =>
        IsLate && open.Evidence.Due is not null ? Missed.Find(deadline => deadline.Period == open.Period) : null;

    private static DateTimeOffset LateFrom(Deadline deadline) => new(deadline.Due.AddDays(1), TimeOnly.MinValue, TimeSpan.Zero);
}
