using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Stops notifications, not alerts. Each of rule, enterprise, cohort and group that is set must match.</summary>
/// <param name="Cohort">A sector, as in a rule's scope, or a cohort's id.</param>
public sealed record Mute(
    Guid Id, string? Rule, string? Enterprise, string? Cohort, string Reason, DateTimeOffset From, DateTimeOffset Until, Author By)
{
    /// <summary>It covers the alerts about that group's own statement, and not those of its members.</summary>
    public string? Group { get; init; }

    internal bool IsInForce(DateTimeOffset now) => now < Until;

    /// <summary>Whether it is for the same alerts, with the same reason and end.</summary>
    internal bool Repeats(Mute other) => this with { Id = other.Id, From = other.From, By = other.By } == other;

    /// <summary>Whether the mute is for this alert, in force or not. <see cref="MutesInForce"/> says if an alert is muted.</summary>
    /// <param name="sector">That of the alert's enterprise, if it is known.</param>
    internal bool Matches(Alert alert, string? sector) =>
        (Rule is null || Rule == alert.Rule)
        && (Enterprise is null || Enterprise == alert.Enterprise)
        && (Group is null || Group == alert.Group)
        && (Cohort is null || (alert.Cohort.Length > 0 && MatchesSector(Cohort, alert, sector)));

    private static bool MatchesSector(string muted, Alert alert, string? sector)
    {
        // Release 0.1.0 stored a blank sector as empty text, which matched nothing.
        if (string.IsNullOrWhiteSpace(muted))
            return false;
        if (Holds(muted, alert.Cohort))
            return true;
        if (alert.Enterprise is not null)
            return Holds(muted, sector);

        // As in a rule's scope, a cohort is covered when a part of it is.
        return Holds(alert.Cohort, muted) || alert.Cohort == Sectors.CohortOf(muted, CohortBy.All);
    }

    private static bool Holds(string wider, string? narrower) => narrower is not null && Sectors.Closeness(wider, narrower) > 0;
}
