using Marten;
using Marten.Linq.MatchesSql;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Alerts;

public sealed record AlertCount(int Count);

public static class AlertQueries
{
    internal static Failure NoSuchAlert { get; } = Failure.NotFound("alert-not-found", "There is no such alert.");

    public static async Task<Page<AlertView>> ListAsync(
        [AsParameters] AlertFilter filter, [AsParameters] Paging paging, Requires<Can.Read> access,
        IDocumentStore store, ScoreReader scores, TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alerts = await filter.QueryAsync(session, caller, scores, cancellation);
        if (paging.After<Guid?>() is { } last)
            alerts = alerts.Where(alert => alert.MatchesSql("d.id < ?", last));

        // Ids are version 7 GUIDs, so their order is the order in time.
        var found = await alerts.OrderByDescending(alert => alert.Id).Take(paging.Size + 1).ToListAsync(cancellation);
        var views = await AlertView.LoadAsync(session, found, clock.GetUtcNow(), cancellation);
        return paging.Of(views, view => view.Id);
    }

    public static async Task<AlertCount> CountAsync(
        [AsParameters] AlertFilter filter, Requires<Can.Read> access, IDocumentStore store, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alerts = await filter.QueryAsync(session, caller, scores, cancellation);
        return new(await alerts.CountAsync(cancellation));
    }

    public static async Task<Answer<AlertView>> GetAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alert = await session.LoadAsync<Alert>(id, cancellation);
        if (alert is null || !Alert.IsVisible(alert.Enterprise, caller))
            return NoSuchAlert;

        return await AlertView.LoadAsync(session, alert, clock.GetUtcNow(), cancellation);
    }
}
