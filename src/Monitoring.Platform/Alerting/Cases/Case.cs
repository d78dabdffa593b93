using System.Text.Json.Serialization;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

public sealed record CaseComment(string Text, Author By, DateTimeOffset At)
{
    internal static CaseComment Of(CaseCommented commented) => new(commented.Text, commented.By, commented.At);
}

internal sealed record CaseClosure(CaseOutcome Outcome, Author By, DateTimeOffset At);

/// <summary>
/// The state of a case after its events. A subject has one case for good, which closes and opens again, so that its owner and its
/// thread are never lost.
/// </summary>
/// <param name="OpenedAt">When it was last opened or reopened.</param>
/// <param name="LastEdit">The last event that an editor must have seen. A comment or a reminder conflicts with nothing.</param>
internal sealed record Case(Guid Id, CaseSubject Subject, DateTimeOffset OpenedAt, LastEdit LastEdit)
{
    /// <summary>The subject's open alerts. A case that a person has closed keeps them, to tell what is new.</summary>
    public IReadOnlyList<CaseAlert> Alerts { get; init; } = [];

    public Author? Owner { get; init; }

    public DateOnly? Due { get; init; }

    /// <summary>Whether the owner has been reminded of this due date.</summary>
    public bool IsReminded { get; init; }

    public DateTimeOffset? MutedUntil { get; init; }

    /// <summary>Null while it is open.</summary>
    public CaseClosure? Closure { get; init; }

    public CaseComment? LastComment { get; init; }

    /// <summary>The number of its events.</summary>
    public long Version { get; init; }

    [JsonIgnore]
    public bool IsOpen => Closure is null;

    public static Case From(Guid id, CaseOpened opened) =>
        new(id, opened.Subject, opened.At, new(Version: 1, opened.By)) { Alerts = opened.Alerts, Version = 1 };

    /// <summary>A due date lasts to the end of its day in UTC, as a filing deadline does.</summary>
    public static DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(time.UtcDateTime);

    public bool IsOverdue(DateTimeOffset now) => IsOpen && Due < DayOf(now);

    public bool IsMuted(DateTimeOffset now) => now < MutedUntil;

    public Case After(CaseEvent change)
    {
        var next = change switch
        {
            CaseAlertsChanged changed => this with { Alerts = AlertsAfter(changed) },
            CaseAssigned assigned => this with { Owner = assigned.Owner },
            CaseDueSet set => this with { Due = set.Due, IsReminded = false },
            CaseFellOverdue => this with { IsReminded = true },
            CaseCommented commented => this with { LastComment = CaseComment.Of(commented) },
            CaseMuted muted => this with { MutedUntil = muted.Until },
            CaseClosed closed => this with { Closure = new(closed.Outcome, closed.By, closed.At) },

            // The old due date was for the old work, and would make the case overdue at once.
            CaseReopened => this with { Closure = null, OpenedAt = change.At, Due = null, IsReminded = false },
            _ => this,
        };

        var version = Version + 1;
        var isEdit = change is not (CaseCommented or CaseFellOverdue);
        return next with { Version = version, LastEdit = isEdit ? new(version, change.By) : LastEdit };
    }

    private List<CaseAlert> AlertsAfter(CaseAlertsChanged changed)
    {
        var updated = changed.Worsened.Concat(changed.Amended).ToList();
        var remaining = Alerts.ExceptBy(changed.Resolved.Select(alert => alert.Id), alert => alert.Id);
        return [.. remaining.Select(alert => updated.Find(newer => newer.Id == alert.Id) ?? alert), .. changed.Raised];
    }
}
