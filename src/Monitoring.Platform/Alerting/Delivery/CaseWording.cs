using System.Globalization;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>A case in plain English, for e-mail. It is text, never markup.</summary>
internal static class CaseWording
{
    public static string Subject(CaseView view) => view switch
    {
        { Kind: SubjectKind.Cohort } => CohortWording.Name(view.Subject.Id, asWritten: null),
        { Kind: SubjectKind.Group } => $"Group {view.Group}",
        { Cell: { } cell } => CellWording.Name(cell),
        { Name: null } => view.Subject.Id,
        _ => $"{view.Name} ({view.Enterprise})",
    };

    /// <summary>How the case stands now.</summary>
    public static string Standing(CaseView view)
    {
        string?[] sentences =
        [
            view.Outcome is { } outcome ? $"Closed: {Words(outcome)}." : null,
            view.Alerts.Count > 0 ? $"Open alerts: {Rules(view.Alerts)}." : null,
            view.Owner is { } owner ? $"Owner: {owner.Name}." : "It has no owner.",
            view is { Status: CaseStatus.Open, Due: { } due } ? $"Due: {Day(due)}{(view.Overdue ? ", overdue" : "")}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>The word under which a subject line counts the change. Null for one that it does not count.</summary>
    public static string? KindOf(ThreadEntry change) => change.Event switch
    {
        CaseEventNames.Opened => "opened",
        CaseEventNames.AlertsChanged when change.Raised.Count + change.Worsened.Count > 0 => "with something new",
        CaseEventNames.Assigned when change.Owner is not null => "assigned",
        CaseEventNames.FellOverdue => "overdue",
        CaseEventNames.Commented => "commented on",
        CaseEventNames.Closed => "closed",
        CaseEventNames.Reopened => "reopened",
        _ => null,
    };

    /// <summary>Null if there is nothing to say.</summary>
    public static string? Of(ThreadEntry change)
    {
        var who = change.By.Name;
        return change.Event switch
        {
            CaseEventNames.Opened => "The case was opened.",
            CaseEventNames.Assigned => $"{who} assigned it to {change.Owner?.Name ?? "nobody"}.",
            CaseEventNames.DueSet when change.Due is { } due => $"{who} set the due date to {Day(due)}.",
            CaseEventNames.DueSet => $"{who} removed the due date.",
            CaseEventNames.FellOverdue => $"It was due on {Day(change.Due!.Value)}, and is overdue.",
            CaseEventNames.Commented => $"{who} commented: {change.Text}",
            CaseEventNames.Muted when change.MutedUntil is { } until => $"{who} muted it until {Day(Case.DayOf(until))}.",
            CaseEventNames.Muted => $"{who} ended its mute.",
            CaseEventNames.Closed => $"{who} closed it.",
            CaseEventNames.Reopened => $"{who} reopened it.",
            _ => OfAlerts(change),
        };
    }

    private static string? OfAlerts(ThreadEntry change)
    {
        (string Lead, IReadOnlyList<CaseAlert> Alerts)[] lists =
            [("Raised", change.Raised), ("Much worse", change.Worsened), ("Resolved", change.Resolved)];
        var sentences = lists.Where(list => list.Alerts.Count > 0).Select(list => $"{list.Lead}: {Rules(list.Alerts)}.").ToList();
        if (change.Resolved.Any(alert => alert.EndIsFlagged))
            sentences.Add("That rests on a flagged statement, so check it before you rely on it.");
        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    private static string Rules(IEnumerable<CaseAlert> alerts) => string.Join(", ", alerts.Select(alert => alert.RuleName));

    private static string Words(CaseOutcome outcome) => outcome.Word().Replace('_', ' ');

    private static string Day(DateOnly day) => day.ToString("d MMM yyyy", CultureInfo.InvariantCulture);
}
