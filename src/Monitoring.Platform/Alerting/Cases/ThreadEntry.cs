using System.Text.Json.Serialization;
using JasperFx.Events;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>One event of a case. Only the fields that belong to its kind are set.</summary>
/// <param name="Number">Its place in the case's thread, from 1.</param>
/// <param name="Event">Its stored name, such as <c>case_assigned</c>.</param>
public sealed record ThreadEntry(long Number, string Event, Author By, DateTimeOffset At)
{
    public string? Text { get; init; }

    public Author? Owner { get; init; }

    public DateOnly? Due { get; init; }

    public DateTimeOffset? MutedUntil { get; init; }

    public CaseOutcome? Outcome { get; init; }

    public IReadOnlyList<CaseAlert> Raised { get; init; } = [];

    public IReadOnlyList<CaseAlert> Worsened { get; init; } = [];

    public IReadOnlyList<CaseAlert> Amended { get; init; } = [];

    public IReadOnlyList<CaseAlert> Resolved { get; init; } = [];

    [JsonIgnore]
    public bool IsByScan => By.Id == AlertEvent.Scan.Id;

    internal static ThreadEntry Of(IEvent recorded)
    {
        var change = (CaseEvent)recorded.Data;
        var entry = new ThreadEntry(recorded.Version, recorded.EventTypeName, change.By, change.At);
        return change switch
        {
            CaseOpened opened => entry with { Raised = opened.Alerts },
            CaseAlertsChanged changed => entry with
            {
                Raised = changed.Raised,
                Worsened = changed.Worsened,
                Amended = changed.Amended,
                Resolved = changed.Resolved,
            },
            CaseAssigned assigned => entry with { Owner = assigned.Owner },
            CaseDueSet set => entry with { Due = set.Due },
            CaseFellOverdue overdue => entry with { Due = overdue.Due },
            CaseCommented commented => entry with { Text = commented.Text },
            CaseMuted muted => entry with { MutedUntil = muted.Until },
            CaseClosed closed => entry with { Outcome = closed.Outcome },
            _ => entry,
        };
    }
}

/// <summary>The stored names of the events of a case, which are also the values of a thread's <c>event</c>.</summary>
public static class CaseEventNames
{
    public const string Opened = "case_opened";
    public const string AlertsChanged = "case_alerts_changed";
    public const string Assigned = "case_assigned";
    public const string DueSet = "case_due_set";
    public const string FellOverdue = "case_fell_overdue";
    public const string Commented = "case_commented";
    public const string Muted = "case_muted";
    public const string Closed = "case_closed";
    public const string Reopened = "case_reopened";
}
