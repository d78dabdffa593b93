using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Raises, updates and resolves alerts on overdue statements.</summary>
/// <param name="proposals">The open ones, by enterprise. A statement that waits for approval is not overdue.</param>
internal sealed class OverdueCheck(FilingCalendar? calendar, ILookup<string, ProposalSummary> proposals, AlertWriter writer)
{
    /// <summary>The first time at which one more statement of those that it has checked becomes overdue.</summary>
    public DateTimeOffset? NextOverdue { get; private set; }

    public void Check(Rule rule, EnterpriseView enterprise, Alert? open)
    {
        if (calendar is null)
            return;

        var sent = WithPendingStatements(enterprise);
        var lateness = Lateness.Of(sent, rule, calendar, writer.Now);
        if (NextOverdue is null || lateness.NextChange < NextOverdue)
            NextOverdue = lateness.NextChange;

        // An alert that was raised before its statement came stays as it is until a reviewer has decided.
        if (open is { Evidence.Due: not null } && enterprise.Periods[^1] < open.Period && sent.Periods[^1] >= open.Period)
            return;
        if (open is not null && lateness.DeadlineOf(open) is { } deadline)
        {
            Update(open, deadline, lateness.Missed.Count);
            return;
        }

        // An alert is about one statement. If that alert ends and the next statement is late too, a new one is raised.
        if (open is not null)
            Resolve(open, enterprise);
        if (lateness.IsLate)
            Raise(rule, enterprise, lateness.Missed);
    }

    private EnterpriseView WithPendingStatements(EnterpriseView enterprise)
    {
        if (!proposals.Contains(enterprise.Code))
            return enterprise;

        var pending = proposals[enterprise.Code].Where(proposal => proposal is { Status: ProposalStatus.Pending, IsWithdrawal: false });
        return enterprise with { Periods = [.. enterprise.Periods.Union(pending.Select(proposal => proposal.Period)).Order()] };
    }

    private void Update(Alert open, Deadline deadline, int missed)
    {
        // A new calendar can leave this due date as it was, and still make fewer of the later statements overdue.
        if (deadline.Due != open.Evidence.Due || missed < open.LastTold.Number)
            writer.Record(open, new AlertRescheduled(deadline.Due, missed) { By = AlertEvent.Scan, At = writer.Now });
        else if (missed >= 2 * open.LastTold.Number)
            writer.Worsen(open, new(open.Period, missed, ValueState.Known, Grade: null));
    }

    private void Resolve(Alert open, EnterpriseView enterprise)
    {
        // An alert with no due date was raised when the rule had another kind of condition.
        var isAboutDeadline = open.Evidence.Due is not null;
        var lastFiled = enterprise.Periods[^1];
        if (isAboutDeadline && enterprise.Periods.Contains(open.Period))
            writer.Resolve(open, Ending.Filed, Cause.Statement, open.Period);
        else if (isAboutDeadline && lastFiled > open.Period)
            writer.Resolve(open, Ending.Superseded, Cause.Statement, lastFiled);
        else
            writer.Resolve(open, Ending.RuleChanged, Cause.Policy);
    }

    private void Raise(Rule rule, EnterpriseView enterprise, List<Deadline> missed)
    {
        var first = missed[0];
        var evidence = new Evidence(rule.Condition, first.Period, missed.Count, ValueState.Known, rule.Quarters) { Due = first.Due };
        writer.Raise(rule, enterprise, new CohortId(enterprise.Cohort), first.Period, Cause.Deadline, evidence);
    }
}
