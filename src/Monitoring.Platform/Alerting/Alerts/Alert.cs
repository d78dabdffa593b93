using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

public sealed record Acknowledgement(Author By, string? Comment, DateTimeOffset At)
{
    internal static Acknowledgement Of(AlertAcknowledged acknowledged) => new(acknowledged.By, acknowledged.Comment, acknowledged.At);
}

public sealed record Resolution(Ending Ending, Cause Cause, Quarter? Period, double? Value, DateTimeOffset At)
{
    /// <summary>The open flags of the statements that ended it, as they then stood. Left out if there were none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Flag>? Flags { get; init; }
}

/// <summary>Why and since when the condition of an open alert has been false. See <see cref="AlertLapsed"/>.</summary>
public sealed record Lapse(Cause Cause, DateTimeOffset At);

public sealed record FormerSeverity(AlertSeverity Severity, DateTimeOffset Until);

/// <summary>The state of an alert after its events. It is stored with each event, as the read model.</summary>
public sealed record Alert(
    Guid Id, string Rule, string RuleName, AlertSeverity Severity, string? Enterprise, string? Name, string Cohort, Quarter Period,
    Cause Cause, Evidence Evidence, DateTimeOffset RaisedAt)
{
    /// <inheritdoc cref="AlertRaised.Group"/>
    public string? Group { get; init; }

    /// <inheritdoc cref="AlertRaised.Cell"/>
    public ReviewCell? Cell { get; init; }

    /// <summary>The latest quarter in which the condition held.</summary>
    public Quarter HeldIn { get; init; }

    /// <summary>The value that the condition measured in that quarter.</summary>
    [JsonPropertyName("held_at")]
    public double? HeldValue { get; init; }

    /// <summary>The latest one. <see cref="AlertHistory"/> has them all.</summary>
    public Acknowledgement? Acknowledgement { get; init; }

    public Worsening? Worsening { get; init; }

    public Lapse? Lapse { get; init; }

    public Resolution? Resolution { get; init; }

    /// <summary>Whether a mute has kept its raising or its resolution from subscribers, who will be notified when the mute ends.</summary>
    [JsonPropertyName("untold")]
    public bool NotificationPending { get; init; }

    /// <summary>When subscribers were notified of its raising, if a mute delayed that.</summary>
    [JsonPropertyName("raising_told_at")]
    public DateTimeOffset? RaisingNotifiedAt { get; init; }

    /// <summary>When subscribers were notified of its resolution, if a mute delayed that.</summary>
    [JsonPropertyName("resolution_told_at")]
    public DateTimeOffset? ResolutionNotifiedAt { get; init; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<FormerSeverity> FormerSeverities { get; init; } = [];

    /// <summary>The number of its events, which is the version of its stream.</summary>
    [JsonPropertyName("events")]
    public int EventCount { get; init; }

    /// <summary>Null once it is resolved. A unique index on it allows one open alert for a rule and a subject or covenant.</summary>
    public string? OpenKey => this switch
    {
        { Resolution: not null } => null,
        { Evidence.Covenant: { } covenant } => KeyOfCovenant(Rule, covenant.Id),
        { Group: { } group } => KeyOfGroup(Rule, group),
        { Cell: { } cell } => KeyOfCell(Rule, cell),
        _ => KeyOf(Rule, Enterprise, new CohortId(Cohort)),
    };

    internal CaseSubject Subject => CaseSubject.Of(Enterprise, Cohort, Group, Cell);

    /// <summary>
    /// Whether its evidence has the indicators, reasons and flags. They are most of an alert and decide nothing, so only its first event
    /// stores them. To show or send a stored alert, get them from <see cref="AlertStreams.WithDetailsAsync"/>.
    /// </summary>
    internal bool HasDetails { get; private init; }

    /// <summary>For an alert about a cohort: its sector with the capitals that its id lacks. <see cref="CurrentNames"/> sets it.</summary>
    internal string? SectorAsWritten { get; init; }

    /// <summary>The latest reading on record. Null while there is none after the one that it was raised on.</summary>
    internal AlertReading? LatestReading => HeldValue is not null && (HeldIn > LastTold.Period || HeldValue != LastTold.Value)
        ? new(HeldIn, HeldValue, ValueState.Known, Grade: null)
        : Worsening?.To;

    /// <summary>How it stood when it was raised, or when it last got much worse.</summary>
    internal AlertReading LastTold
    {
        get
        {
            var grade = Evidence.Condition.Method is not null && Evidence.Methods is [var method] ? method.Grade : null;
            return Worsening?.To ?? new(Period, Evidence.Value, Evidence.State, grade) { Liabilities = Evidence.Rating?.Liabilities };
        }
    }

    internal static string KeyOf(string rule, string? enterprise, CohortId cohort) =>
        enterprise is null ? $"{rule}/cohort/{cohort.Text}" : $"{rule}/enterprise/{enterprise}";

    internal static string KeyOfGroup(string rule, string group) => $"{rule}/group/{group}";

    internal static string KeyOfCell(string rule, ReviewCell cell) => $"{rule}/cell/{CellIds.Of(cell)}";

    /// <summary>The cohort of an alert about a cell, by which the filters and mutes of a sector find it.</summary>
    internal static string CohortOf(ReviewCell cell) => cell.Sector ?? cell.Section ?? "";

    internal static string KeyOfCovenant(string rule, Guid covenant) => $"{rule}/covenant/{covenant}";

    /// <param name="enterprise">Null for an alert about a cohort or a group, which shows figures of other enterprises.</param>
    internal static bool IsVisible(string? enterprise, Caller caller) => enterprise is null
        ? caller.Role.Has(Permission.ReadPeers)
        : caller.Role.Has(Permission.Read) && caller.MaySee(enterprise);

    internal static Alert From(Guid id, AlertRaised raised) => new(
        id, raised.Rule, raised.RuleName, raised.Severity, raised.Enterprise, raised.Name, raised.Cohort, raised.Period, raised.Cause,
        raised.Evidence, raised.At)
    {
        Group = raised.Group,
        Cell = raised.Cell,
        HeldIn = raised.Period,
        HeldValue = raised.Evidence.Value,
        NotificationPending = raised.Muted,
        EventCount = 1,
        HasDetails = true,
    };

    /// <inheritdoc cref="HasDetails"/>
    internal Alert WithoutDetails()
    {
        var rating = Evidence.Rating is null ? null : Evidence.Rating with { Reasons = [] };
        return this with { Evidence = Evidence with { Indicators = [], Flags = null, Rating = rating }, HasDetails = false };
    }

    /// <param name="raisedOn">The evidence of its first event.</param>
    internal Alert WithDetails(Evidence raisedOn) => this with
    {
        Evidence = Evidence with { Indicators = raisedOn.Indicators, Flags = raisedOn.Flags, Rating = raisedOn.Rating },
        HasDetails = true,
    };

    /// <summary>Whether a subscriber with that minimum severity had been notified of the raising before that time.</summary>
    internal bool WasNotifiedBefore(DateTimeOffset time, AlertSeverity minSeverity)
    {
        var notifiedAt = RaisingNotifiedAt ?? RaisedAt;
        var severityThen = FormerSeverities.FirstOrDefault(former => former.Until >= time)?.Severity ?? Severity;
        return notifiedAt < time && severityThen >= minSeverity;
    }

    internal DateTimeOffset TimeOf(AlertChange change) => change switch
    {
        AlertChange.Raised => RaisedAt,
        AlertChange.Worsened => Worsening!.At,
        _ => Resolution!.At,
    };

    internal Alert After(AlertEvent change)
    {
        var next = change switch
        {
            AlertAcknowledged acknowledged => this with { Acknowledgement = Acknowledgement.Of(acknowledged) },
            AlertHeld held => this with { HeldIn = held.Period, HeldValue = held.Value, Lapse = null },
            AlertWorsened worsened => AfterWorsening(worsened),
            AlertRelabelled relabelled => AfterRelabelling(relabelled),
            AlertRescheduled rescheduled => AfterRescheduling(rescheduled),
            AlertLapsed lapsed => this with { Lapse = new(lapsed.Cause, lapsed.At) },
            AlertResolved resolved => AfterResolution(resolved),
            AlertUnmuted when Resolution is null => this with { NotificationPending = false, RaisingNotifiedAt = change.At },
            AlertUnmuted => this with { NotificationPending = false, ResolutionNotifiedAt = change.At },
            _ => this,
        };
        return next with { EventCount = EventCount + 1 };
    }

    private Alert AfterWorsening(AlertWorsened worsened) => this with
    {
        Worsening = new(LastTold, worsened.Reading, worsened.At),
        HeldIn = worsened.Reading.Period,
        HeldValue = worsened.Reading.Value,
        Lapse = null,
    };

    private Alert AfterRelabelling(AlertRelabelled relabelled) => this with
    {
        RuleName = relabelled.RuleName,
        Severity = relabelled.Severity,
        FormerSeverities = relabelled.Severity == Severity ? FormerSeverities : [.. FormerSeverities, new(Severity, relabelled.At)],
    };

    /// <summary>An earlier worsening counted statements by the old calendar, so the next is measured from the new count.</summary>
    private Alert AfterRescheduling(AlertRescheduled rescheduled) => this with
    {
        Evidence = Evidence with { Due = rescheduled.Due, Value = rescheduled.Overdue },
        HeldValue = rescheduled.Overdue,
        Worsening = null,
    };

    private Alert AfterResolution(AlertResolved resolved) => this with
    {
        Resolution = new(resolved.Ending, resolved.Cause, resolved.Period, resolved.Value, resolved.At) { Flags = resolved.Flags },

        // If subscribers never heard that it was raised, they need not hear that it is resolved.
        NotificationPending = resolved.Muted && !NotificationPending,
    };
}
