using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Alerts;

/// <param name="Status">open (all that are not resolved), raised, acknowledged or resolved.</param>
/// <param name="Severity">info, warning or critical.</param>
/// <param name="Group">Only the alerts about that group's own statement, and not those of its members.</param>
public sealed record AlertFilter(
    [FromQuery(Name = "status")] string? Status = null,
    [FromQuery(Name = "rule")] string? Rule = null,
    [FromQuery(Name = "enterprise")] string? Enterprise = null,
    [FromQuery(Name = "cohort")] string? Cohort = null,
    [FromQuery(Name = "severity")] string? Severity = null,
    [FromQuery(Name = "group")] string? Group = null)
{
    private enum StatusChoice
    {
        Open,
        Raised,
        Acknowledged,
        Resolved,
    }

    internal async Task<IQueryable<Alert>> QueryAsync(
        IQuerySession session, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        IQueryable<Alert> alerts = session.Query<Alert>();
        alerts = Parameters.Choice<StatusChoice>("status", Status) switch
        {
            StatusChoice.Open => alerts.Where(alert => alert.OpenKey != null),
            StatusChoice.Raised => alerts.Where(alert => alert.OpenKey != null && alert.Acknowledgement == null),
            StatusChoice.Acknowledged => alerts.Where(alert => alert.OpenKey != null && alert.Acknowledgement != null),
            StatusChoice.Resolved => alerts.Where(alert => alert.OpenKey == null),
            _ => alerts,
        };
        if (caller.Enterprises is { } own)
            alerts = alerts.Where(alert => alert.Enterprise!.IsOneOf(own));
        if (Rule is { Length: > 0 } rule)
            alerts = alerts.Where(alert => alert.Rule == rule);
        if (Enterprise is { Length: > 0 } enterprise)
            alerts = alerts.Where(alert => alert.Enterprise == enterprise);
        if (Group is { Length: > 0 } group)
            alerts = alerts.Where(alert => alert.Group == group);
        if (Cohort?.ToLowerInvariant() is { Length: > 0 } cohort)
        {
            // An alert keeps the cohort that it was raised in, which today's policy may no longer have.
            var engine = await scores.LatestEngineAsync(caller.Tenant, cancellation);
            var cohortToday = engine.CohortOf(cohort);
            alerts = alerts.Where(alert => alert.Cohort == cohort || alert.Cohort == cohortToday);
        }

        if (Parameters.Choice<AlertSeverity>("severity", Severity) is { } severity)
            alerts = alerts.Where(alert => alert.Severity == severity);
        return alerts;
    }
}
