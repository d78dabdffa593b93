using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Raises, worsens and resolves alerts on overdue statements. A day ends at midnight UTC.</summary>
internal sealed class OverdueCheck(FilingCalendar? calendar, AlertWriter writer)
{
    public void Check(Rule rule, EnterpriseView enterprise, Alert? open)
    {
        if (calendar is null)
            return;

        // The rule holds once as many deadlines have been missed as it has quarters.
        var unmetDeadlines = calendar.After(enterprise.Code, enterprise.Periods);
        var lateFrom = LateFrom(unmetDeadlines.Take(rule.Quarters).Last());
        var isLate = writer.Now >= lateFrom;
        var missed = unmetDeadlines.TakeWhile(deadline => LateFrom(deadline) <= writer.Now).Count();
        writer.ScanAgainAt(isLate ? LateFrom(unmetDeadlines.ElementAt(missed)) : lateFrom);

        // An alert is about one statement. If that alert ends and the next statement is late too, a new one is raised.
        var staysOpen = open is not null && !TryResolve(open, enterprise, isLate);
        if (isLate && !staysOpen)
            Raise(rule, enterprise, unmetDeadlines.First(), missed);
        else if (staysOpen && missed >= 2 * open!.LastTold.Number)
            writer.Worsen(open, new(open.Period, missed, ValueState.Known, Grade: null));
    }

    private static DateTimeOffset LateFrom(Deadline deadline) => new(deadline.Due.AddDays(1), TimeOnly.MinValue, TimeSpan.Zero);

    private bool TryResolve(Alert open, EnterpriseView enterprise, bool isLate)
    {
        // An alert with no due date was raised when the rule had another kind of condition.
        var isAboutDeadline = open.Evidence.Due is not null;
        var lastFiled = enterprise.Periods[^1];
        if (isAboutDeadline && enterprise.Periods.Contains(open.Period))
            writer.Resolve(open, Ending.Filed, Cause.Statement, open.Period);
        else if (isAboutDeadline && lastFiled > open.Period)
            writer.Resolve(open, Ending.Superseded, Cause.Statement, lastFiled);
        else if (!isAboutDeadline || !isLate)
            writer.Resolve(open, Ending.RuleChanged, Cause.Policy);
        else
            return false;
        return true;
    }

    private void Raise(Rule rule, EnterpriseView enterprise, Deadline first, int missed)
    {
        var evidence = new Evidence(rule.Condition, first.Period, missed, ValueState.Known, rule.Quarters) { Due = first.Due };
        writer.Raise(rule, enterprise, new CohortId(enterprise.Cohort), first.Period, Cause.Deadline, evidence);
    }
}
