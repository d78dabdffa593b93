using Marten;
using Marten.Linq.MatchesSql;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Rules;

namespace Monitoring.Platform.Alerts;

/// <param name="Status">open (all that are not resolved), raised, acknowledged or resolved.</param>
/// <param name="Severity">info, warning or critical.</param>
public sealed record AlertFilter(
    [FromQuery(Name = "status")] string? Status = null,
    [FromQuery(Name = "rule")] string? Rule = null,
    [FromQuery(Name = "enterprise")] string? Enterprise = null,
    [FromQuery(Name = "cohort")] string? Cohort = null,
    [FromQuery(Name = "severity")] string? Severity = null)
{
    private enum Wanted
    {
        Open,
        Raised,
        Acknowledged,
        Resolved,
    }

    internal IQueryable<Alert> In(IQuerySession session, Caller caller)
    {
        IQueryable<Alert> alerts = session.Query<Alert>();
        alerts = Parameters.Choice<Wanted>("status", Status) switch
        {
            Wanted.Open => alerts.Where(alert => alert.OpenKey != null),
            Wanted.Raised => alerts.Where(alert => alert.OpenKey != null && alert.Acknowledgement == null),
            Wanted.Acknowledged => alerts.Where(alert => alert.OpenKey != null && alert.Acknowledgement != null),
            Wanted.Resolved => alerts.Where(alert => alert.OpenKey == null),
            _ => alerts,
        };
        if (caller.Enterprises is { } own)
            alerts = alerts.Where(alert => alert.Enterprise!.IsOneOf(own));
        if (Rule is { Length: > 0 } rule)
            alerts = alerts.Where(alert => alert.Rule == rule);
        if (Enterprise is { Length: > 0 } enterprise)
            alerts = alerts.Where(alert => alert.Enterprise == enterprise);
        if (Cohort?.ToLowerInvariant() is { Length: > 0 } cohort)
            alerts = alerts.Where(alert => alert.Cohort == cohort);
        return Parameters.Choice<AlertSeverity>("severity", Severity) is { } severity
            ? alerts.Where(alert => alert.Severity == severity)
            : alerts;
    }
}

public sealed record AlertCount(int Count);

public static class AlertQueries
{
    internal static Failure NoSuchAlert { get; } = Failure.NotFound("There is no such alert.");

    public static async Task<Page<AlertView>> ListAsync(
        [AsParameters] AlertFilter filter, [AsParameters] Paging paging, Caller caller, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        var alerts = filter.In(session, caller);
        if (paging.After<Guid?>() is { } last)
            alerts = alerts.Where(alert => alert.MatchesSql("d.id < ?", last));
        var found = await alerts.OrderByDescending(alert => alert.Id).Take(paging.Size + 1).ToListAsync(cancellation);
        var watch = await Watch.LoadAsync(session, cancellation);
        return paging.Of([.. found.Select(alert => AlertView.Of(alert, watch, clock.GetUtcNow()))], view => view.Id);
    }

    public static async Task<AlertCount> CountAsync(
        [AsParameters] AlertFilter filter, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        return new(await filter.In(session, caller).CountAsync(cancellation));
    }

    public static async Task<Answer<AlertView>> GetAsync(
        Guid id, Caller caller, IDocumentStore store, TimeProvider clock, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        return await session.LoadAsync<Alert>(id, cancellation) is { } alert && Alert.IsVisible(alert.Enterprise, caller)
            ? AlertView.Of(alert, await Watch.LoadAsync(session, cancellation), clock.GetUtcNow())
            : NoSuchAlert;
    }
}
