using System.Text.Json.Serialization;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Why a case was closed.</summary>
public enum CaseOutcome
{
    /// <summary>Its last open alert was resolved. Only the scan gives this outcome.</summary>
    AlertsResolved,

    ActionTaken,
    RiskAccepted,
    FalseAlarm,
    WrittenOff,
}

/// <summary>What a case keeps of one of its alerts.</summary>
/// <param name="WorsenedTo">The reading at which the alert last got much worse. Null if it never has.</param>
public sealed record CaseAlert(Guid Id, string Rule, string RuleName, AlertSeverity Severity, AlertReading? WorsenedTo = null)
{
    /// <summary>For one that is resolved: whether its end rests on a flagged statement. Left out unless it does.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool EndIsFlagged { get; init; }
}

/// <summary>An event of one case's stream.</summary>
public abstract record CaseEvent : Recorded
{
    public required DateTimeOffset At { get; init; }

    internal bool IsByScan => By.Id == AlertEvent.Scan.Id;
}

public sealed record CaseOpened(CaseSubject Subject, IReadOnlyList<CaseAlert> Alerts) : CaseEvent;

/// <summary>What one scan found to have become of the subject's alerts.</summary>
/// <param name="Amended">Those that changed in a way that is nothing new, such as by a new name for their rule.</param>
public sealed record CaseAlertsChanged(
    IReadOnlyList<CaseAlert> Raised, IReadOnlyList<CaseAlert> Worsened, IReadOnlyList<CaseAlert> Amended,
    IReadOnlyList<CaseAlert> Resolved) : CaseEvent
{
    /// <summary>Whether it brings back a case that is closed.</summary>
    internal bool HasSomethingNew => Raised.Count + Worsened.Count > 0;
}

/// <param name="Owner">Null if the case was taken from its owner.</param>
public sealed record CaseAssigned(Author? Owner) : CaseEvent;

/// <param name="Due">Null if the due date was removed.</param>
public sealed record CaseDueSet(DateOnly? Due) : CaseEvent;

/// <summary>The due date has passed while the case is open. It is recorded so that the owner is reminded once.</summary>
public sealed record CaseFellOverdue(DateOnly Due) : CaseEvent;

public sealed record CaseCommented(string Text) : CaseEvent;

/// <param name="Until">Null if the mute was ended early.</param>
public sealed record CaseMuted(DateTimeOffset? Until) : CaseEvent;

public sealed record CaseClosed(CaseOutcome Outcome) : CaseEvent;

public sealed record CaseReopened : CaseEvent;
