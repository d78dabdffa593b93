using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

public sealed record Acknowledgement(Author By, string? Comment, DateTimeOffset At);

public sealed record Resolution(Ending Ending, Cause Cause, Quarter? Period, double? Value, DateTimeOffset At);

public sealed record Lapse(Cause Cause, DateTimeOffset At);

public sealed record FormerSeverity(AlertSeverity Severity, DateTimeOffset Until);

/// <summary>An alert after its events. It is stored with each of them, as the read model.</summary>
public sealed record Alert(
    Guid Id, string Rule, string RuleName, AlertSeverity Severity, string? Enterprise, string? Name, string Cohort, Quarter Period,
    Cause Cause, Evidence Evidence, DateTimeOffset RaisedAt)
{
    internal const string StreamPrefix = "alert/";

    /// <summary>The latest quarter in which the condition held.</summary>
    public Quarter HeldIn { get; init; }

    /// <summary>What it measured in that quarter.</summary>
    public double? HeldAt { get; init; }

    public Acknowledgement? Acknowledgement { get; init; }

    public Lapse? Lapse { get; init; }

    public Resolution? Resolution { get; init; }

    /// <summary>Whether a mute has kept its raising or its resolution from subscribers, who are still to hear of it.</summary>
    public bool Untold { get; init; }

    /// <summary>When subscribers heard of its raising, if a mute delayed that.</summary>
    public DateTimeOffset? RaisingToldAt { get; init; }

    /// <summary>Likewise, of its resolution.</summary>
    public DateTimeOffset? ResolutionToldAt { get; init; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<FormerSeverity> FormerSeverities { get; init; } = [];

    /// <summary>The number of its events.</summary>
    public int Events { get; init; }

    /// <summary>Null once it is resolved. A unique index on it allows one open alert for a rule and subject.</summary>
    public string? OpenKey => Resolution is null ? KeyOf(Rule, Enterprise, Cohort) : null;

    internal static string KeyOf(string rule, string? enterprise, string cohort) =>
        enterprise is null ? $"{rule}/cohort/{cohort}" : $"{rule}/enterprise/{enterprise}";

    internal static bool IsVisible(string? enterprise, Caller caller) =>
        enterprise is null ? caller.Role.Has(Permission.ReadPeers) : caller.Role.Has(Permission.Read) && caller.MaySee(enterprise);

    internal static Alert From(Guid id, AlertRaised raised) => new(
        id, raised.Rule, raised.RuleName, raised.Severity, raised.Enterprise, raised.Name, raised.Cohort, raised.Period, raised.Cause,
        raised.Evidence, raised.At)
    {
        HeldIn = raised.Period,
        HeldAt = raised.Evidence.Value,
        Untold = raised.Muted,
        Events = 1,
    };

    internal static Alert Start(IDocumentSession session, Guid id, AlertRaised raised)
    {
        var alert = From(id, raised);
        session.Events.StartStream($"{StreamPrefix}{id}", raised);
        session.Store(alert);
        return alert;
    }

    /// <summary>Whether those who want that severity, and have heard nothing from that time on, know that it was raised.</summary>
    internal bool WasToldBefore(DateTimeOffset time, AlertSeverity least) =>
        (RaisingToldAt ?? RaisedAt) < time
        && (FormerSeverities.FirstOrDefault(former => former.Until >= time)?.Severity ?? Severity) >= least;

    /// <summary>The commit fails if someone else has added an event meanwhile.</summary>
    internal Alert Record(IDocumentSession session, AlertEvent change)
    {
        var next = After(change);
        session.Events.Append($"{StreamPrefix}{Id}", next.Events, change);
        session.Store(next);
        return next;
    }

    internal Alert After(AlertEvent change)
    {
        var next = change switch
        {
            AlertAcknowledged seen => this with { Acknowledgement = new(seen.By, seen.Comment, seen.At) },
            AlertHeld held => this with { HeldIn = held.Period, HeldAt = held.Value, Lapse = null },
            AlertRelabelled labels => this with
            {
                RuleName = labels.RuleName,
                Severity = labels.Severity,
                FormerSeverities = labels.Severity == Severity ? FormerSeverities : [.. FormerSeverities, new(Severity, labels.At)],
            },
            AlertLapsed lapsed => this with { Lapse = new(lapsed.Cause, lapsed.At) },

            // Those who never heard that it was raised need not hear that it is over.
            AlertResolved end =>
                this with { Resolution = new(end.Ending, end.Cause, end.Period, end.Value, end.At), Untold = end.Muted && !Untold },
            AlertUnmuted when Resolution is null => this with { Untold = false, RaisingToldAt = change.At },
            AlertUnmuted => this with { Untold = false, ResolutionToldAt = change.At },
            _ => this,
        };
        return next with { Events = Events + 1 };
    }
}
