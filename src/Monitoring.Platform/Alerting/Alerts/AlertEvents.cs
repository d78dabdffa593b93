using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>What changed, to make a condition start or stop holding.</summary>
public enum Cause
{
    /// <summary>The enterprise filed.</summary>
    Statement,

    /// <summary>It restated or withdrew a statement.</summary>
    Restatement,

    /// <summary>Its own figures did not change; its cohort did.</summary>
    Peers,

    /// <summary>The policy, the rule, or whom the rule covers.</summary>
    Policy,

    /// <summary>A day passed.</summary>
    Deadline,

    /// <summary>A person entered, changed or cleared its exposure. Only for a rule on the exposure or the money at risk.</summary>
    Exposure,

    /// <summary>A person accepted a flag, or took that back. Only for a rule on flags.</summary>
    Acceptance,

    /// <summary>An exchange rate was added, corrected or removed. Only for a condition on money.</summary>
    Rates,

    /// <summary>The covenant was made, changed or removed.</summary>
    Covenant,

    /// <summary>A waiver was recorded or withdrawn.</summary>
    Waiver,

    /// <summary>A group's members, ownership, eliminations or exchange rates changed, and no member's statement did.</summary>
    Consolidation,

    /// <summary>The scenario that the rule runs on was saved.</summary>
    Scenario,
}

public enum Ending
{
    /// <summary>The condition no longer holds.</summary>
    Recovered,

    /// <summary>The overdue statement came.</summary>
    Filed,

    /// <summary>A later statement came, though the overdue one did not.</summary>
    Superseded,

    /// <summary>The rule or the calendar was changed, turned off or deleted.</summary>
    RuleChanged,

    /// <summary>The subject was closed, made a peer, or left the rule's scope.</summary>
    NotWatched,

    /// <summary>The statements that it rested on were withdrawn.</summary>
    Withdrawn,

    /// <summary>A waiver covers the covenant's breach.</summary>
    Waived,

    /// <summary>The covenant that was near its bound is now past it.</summary>
    Breached,

    /// <summary>The covenant was removed, or given another measure, bound or quarters.</summary>
    CovenantChanged,

    /// <summary>There is a statement for a quarter after the covenant's last.</summary>
    CovenantEnded,
}

/// <summary>An event of one alert's stream.</summary>
public abstract record AlertEvent : Recorded
{
    internal static Author Scan { get; } = new("scan", "The scan");

    public required DateTimeOffset At { get; init; }
}

/// <param name="Enterprise">Null if it is about the cohort, or about a group.</param>
/// <param name="Muted">Whether a mute kept it from subscribers.</param>
public sealed record AlertRaised(
    string Rule, string RuleName, AlertSeverity Severity, string? Enterprise, string? Name, string Cohort, Quarter Period, Cause Cause,
    Evidence Evidence, bool Muted = false) : AlertEvent
{
    /// <summary>Set if it is about a group, which then has no enterprise and an empty cohort.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }

    /// <summary>Set if it is about a cell of the review. Its cohort is then the cell's sector or section, or else empty.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReviewCell? Cell { get; init; }
}

public sealed record AlertAcknowledged(string? Comment) : AlertEvent;

/// <summary>The condition holds on a later statement or with another value, or is no longer known to have stopped.</summary>
public sealed record AlertHeld(Quarter Period, double? Value) : AlertEvent;

/// <summary>The condition holds much more badly than when subscribers were last told.</summary>
public sealed record AlertWorsened(AlertReading Reading) : AlertEvent;

/// <summary>Its rule was given another name or severity.</summary>
public sealed record AlertRelabelled(string RuleName, AlertSeverity Severity) : AlertEvent;

/// <summary>The filing calendar was changed, and the alert's statement is overdue by the new one too.</summary>
/// <param name="Overdue">How many statements are overdue by the new calendar.</param>
public sealed record AlertRescheduled(DateOnly Due, int Overdue) : AlertEvent;

/// <summary>A condition with no fixed bound stopped holding. If that lasts a day, the alert resolves.</summary>
public sealed record AlertLapsed(Cause Cause) : AlertEvent;

/// <param name="Period">The quarter that shows the recovery, if that is the ending.</param>
/// <param name="Value">What the condition then measured.</param>
public sealed record AlertResolved(Ending Ending, Cause Cause, Quarter? Period = null, double? Value = null, bool Muted = false)
    : AlertEvent
{
    /// <inheritdoc cref="Resolution.Flags"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Flag>? Flags { get; init; }
}

/// <summary>Its mute ended, and subscribers were sent the notification that the mute had kept back.</summary>
public sealed record AlertUnmuted : AlertEvent;
