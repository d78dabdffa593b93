using Monitoring.Platform.Alerting.Cases;
using Monitoring.Web.Alerts;
using Monitoring.Web.Shell;
using Monitoring.Web.Text;

namespace Monitoring.Web.Cases;

/// <summary>Cases in the reader's language.</summary>
internal static class CaseText
{
    /// <param name="sectors">As they were filed, which gives a cohort's name its capitals.</param>
    public static string Who(CaseView view, IReadOnlyList<string> sectors) => view switch
    {
        { Cell: { } cell } => CellText.Name(cell),
        { Kind: SubjectKind.Cohort } => Industries.Name(view.Subject.Id, sectors),
        _ => view.Name ?? view.Subject.Id,
    };

    /// <summary>The line under a case's heading.</summary>
    public static string About(CaseView view, IReadOnlyList<string> sectors)
    {
        if (view.Kind != SubjectKind.Enterprise)
            return Of(view.Kind);

        var sector = view.Cohort is null ? null : Industries.Name(view.Cohort, sectors);
        string?[] facts = [view.Name is null ? null : view.Enterprise, sector, view.Group];
        return string.Join(" · ", facts.OfType<string>());
    }

    public static string Of(SubjectKind kind) => kind switch
    {
        SubjectKind.Enterprise => T("Enterprise"),
        SubjectKind.Group => T("Group"),
        SubjectKind.Cell => T("Cell of the review"),
        _ => T("Sector"),
    };

    public static string Many(SubjectKind kind) => kind switch
    {
        SubjectKind.Enterprise => T("Enterprises"),
        SubjectKind.Group => T("Groups"),
        SubjectKind.Cell => T("Cells of the review"),
        _ => T("Sectors"),
    };

    public static string Of(CaseOutcome outcome) => outcome switch
    {
        CaseOutcome.AlertsResolved => T("Its alerts were resolved"),
        CaseOutcome.ActionTaken => T("Action taken"),
        CaseOutcome.RiskAccepted => T("Risk accepted"),
        CaseOutcome.FalseAlarm => T("False alarm"),
        _ => T("Written off"),
    };

    public static string Status(CaseView view) =>
        view.Outcome is { } outcome ? T("The case is closed: {0}", InSentence(outcome)) : T("The case is open");

    public static string Owner(CaseView view)
    {
        if (view.Owner is not { } owner)
            return T("Nobody");
        return view.OwnerGone ? T("{0} (no longer has access)", owner.Name) : owner.Name;
    }

    public static string Due(CaseView view) => view.Overdue ? T("{0}, overdue", Show.Day(view.Due)) : Show.Day(view.Due);

    public static string Rules(IEnumerable<CaseAlert> alerts) => string.Join(", ", alerts.Select(Rule));

    public static string Author(ThreadEntry entry) => entry.IsByScan ? T("The scan") : Names.Who(entry.By.Name);

    /// <summary>A rule's new name or severity is nothing that happened to the subject.</summary>
    public static bool IsWorthShowing(ThreadEntry entry) =>
        entry.Event != CaseEventNames.AlertsChanged || entry.Raised.Count + entry.Worsened.Count + entry.Resolved.Count > 0;

    /// <summary>Null for a comment and for a change of alerts, which have words of their own.</summary>
    public static string? Of(ThreadEntry entry, PageContext context) => entry.Event switch
    {
        CaseEventNames.Opened => T("The case was opened."),
        CaseEventNames.Assigned when entry.Owner is { } owner => T("Assigned to {0}.", owner.Name),
        CaseEventNames.Assigned => T("Left without an owner."),
        CaseEventNames.DueSet when entry.Due is { } due => T("The due date was set to {0}.", Show.Day(due)),
        CaseEventNames.DueSet => T("The due date was removed."),
        CaseEventNames.FellOverdue => T("The due date, {0}, has passed.", Show.Day(entry.Due)),
        CaseEventNames.Muted when entry.MutedUntil is { } until => T("Muted until {0}.", context.Time(until)),
        CaseEventNames.Muted => T("The mute was ended."),
        CaseEventNames.Closed => T("The case was closed: {0}.", InSentence(entry.Outcome!.Value)),
        CaseEventNames.Reopened => T("The case was reopened."),
        _ => null,
    };

    private static string InSentence(CaseOutcome outcome) => Of(outcome).ToLowerInvariant();

    private static string Rule(CaseAlert alert)
    {
        var name = AlertText.RuleName(alert.RuleName);
        return alert.WorsenedTo is null ? name : $"{name} ({T("much worse")})";
    }
}
