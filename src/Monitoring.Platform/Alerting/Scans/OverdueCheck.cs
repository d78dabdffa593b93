using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Raises and resolves alerts on overdue statements. A day ends at midnight UTC.</summary>
internal sealed class OverdueCheck(FilingCalendar? calendar, AlertWriter writer)
{
    public void Check(Rule rule, EnterpriseView enterprise, Alert? open)
    {
        if (calendar is null)
            return;
        var deadlines = calendar.After(enterprise.Code, enterprise.Periods).Take(rule.Quarters).ToList();
        var lateFrom = LateFrom(deadlines[^1]);
        var isLate = writer.Now >= lateFrom;
        if (!isLate)
            writer.LookAgainAt(lateFrom);

        if (open is not null)
        {
            // An alert is about one statement. If the next is late as well, that is news of its own.
            if (open.Evidence.Due is not null && enterprise.Periods.Contains(open.Period))
                writer.Resolve(open, Ending.Filed, Cause.Statement, open.Period);
            else if (open.Evidence.Due is not null && enterprise.Periods[^1] > open.Period)
                writer.Resolve(open, Ending.Superseded, Cause.Statement, enterprise.Periods[^1]);
            else if (!isLate || open.Evidence.Due is null)
                writer.Resolve(open, Ending.RuleChanged, Cause.Policy);
            else
                return;
        }

        if (isLate)
        {
            var (period, due) = deadlines[0];
            var late = calendar.After(enterprise.Code, enterprise.Periods).TakeWhile(deadline => LateFrom(deadline) <= writer.Now).Count();
            var evidence = new Evidence(rule.Condition, period, late, ValueState.Known, rule.Quarters) { Due = due };
            writer.Raise(rule, enterprise, enterprise.Cohort, period, Cause.Deadline, evidence);
        }
    }

    private static DateTimeOffset LateFrom(Deadline deadline) => new(deadline.Due.AddDays(1), TimeOnly.MinValue, TimeSpan.Zero);
}
