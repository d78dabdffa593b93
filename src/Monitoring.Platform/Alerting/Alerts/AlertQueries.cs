using Marten;
using Marten.Linq.MatchesSql;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Alerts;

public sealed record AlertCount(int Count);

public static class AlertQueries
{
    internal static Failure NoSuchAlert { get; } = Failure.NotFound("There is no such alert.");

    public static async Task<Page<AlertView>> ListAsync(
        [AsParameters] AlertFilter filter, [AsParameters] Paging paging, Requires<Can.Read> access,
        IDocumentStore store, ScoreReader scores, TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alerts = await filter.InAsync(session, caller, scores, cancellation);
        if (paging.After<Guid?>() is { } last)
            alerts = alerts.Where(alert => alert.MatchesSql("d.id < ?", last));
        var found = await alerts.OrderByDescending(alert => alert.Id).Take(paging.Size + 1).ToListAsync(cancellation);
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        return paging.Of([.. found.Select(alert => AlertView.Of(alert, alertSettings, clock.GetUtcNow()))], view => view.Id);
    }

    public static async Task<AlertCount> CountAsync(
        [AsParameters] AlertFilter filter, Requires<Can.Read> access, IDocumentStore store, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alerts = await filter.InAsync(session, caller, scores, cancellation);
        return new(await alerts.CountAsync(cancellation));
    }

    public static async Task<Answer<AlertView>> GetAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        return await session.LoadAsync<Alert>(id, cancellation) is { } alert && Alert.IsVisible(alert.Enterprise, caller)
            ? AlertView.Of(alert, await AlertSettings.LoadAsync(session, cancellation), clock.GetUtcNow())
            : NoSuchAlert;
    }
}
