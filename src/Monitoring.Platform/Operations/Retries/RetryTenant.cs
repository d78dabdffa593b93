using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Retries;

/// <summary>
/// Makes the scores and alerts of one tenant again from its events, and ends its being set aside. Until that last step, the projection
/// and all readers keep away from its rows, so the other tenants go on, and a retry that is cut off can simply be sent again.
/// </summary>
public sealed class RetryTenant(
    IDocumentStore store, ScoringConfigurations configurations, TenantFaults faults, ProjectionProgress progress)
{
    private const string LockProgress =
        $"select last_seq_id from {ProjectionProgress.Table} where name = '{ProjectionProgress.Shard}' for update";

    public async Task<Answer<Done>> HandleAsync(string id, Requires<Can.Operate> access, CancellationToken cancellation)
    {
        access.Check();
        await using var tenantLock = await TenantDirectory.LockAsync(store, id, cancellation);
        if (!await TenantDirectory.IsListedAsync(store, id, cancellation))
            return TenantDirectory.NoSuchTenant;

        // The retry goes only as far as the projection has, and its answer should cover all that was stored before it.
        await progress.WaitAsync(id, cancellation);

        // This lock keeps out a rebuild, which would hand the tenant's rows back to the projection.
        await using var upgradeLock = await DatabaseLock.TakeAsync(store, DatabaseLock.Upgrade, cancellation);
        await using var session = store.QuerySession(id);
        await ReadModelGeneration.ThrowIfRebuildingAsync(session, cancellation);
        if (await SetAsideRows.FindAsync(session, cancellation) is null)
            return Failure.Conflict("tenant-not-set-aside", "The tenant is not set aside, so there is nothing to retry.");

        // A large tenant takes minutes, so this goes on even if the client has gone away.
        try
        {
            await RebuildAsync(id, CancellationToken.None);
            return Done.Value;
        }
        catch (Exception error) when (TenantFault.Of(error) is { } fault)
        {
            await DropScoresAsync(id, CancellationToken.None);
            var setAside = await faults.SetAsideAsync(session, fault, CancellationToken.None);
            return Failure.Conflict("tenant-retry-failed", $"The tenant is still set aside. {setAside.Reason} The log says more.");
        }
    }

    private async Task RebuildAsync(string tenant, CancellationToken cancellation)
    {
        await DropScoresAsync(tenant, cancellation);
        await AlertRebuild.RunAsync(store, tenant, cancellation);

        await using var session = store.LightweightSession(tenant);
        var position = await progress.PositionAsync(tenant, cancellation);
        await Rescoring.ApplyStoredAsync(session, configurations, after: 0, upTo: position.Projected, cancellation);

        // The projection is held only while the events that it passed over in the meantime are scored.
        await using var handover = store.LightweightSession(tenant);
        await handover.BeginWriteAsync(cancellation);
        var projected = await handover.ValueAsync<long>(LockProgress, [], cancellation);
        await Rescoring.ApplyStoredAsync(session, configurations, after: position.Projected, upTo: projected, cancellation);
        SetAsideRows.Delete(handover);
        await handover.SaveChangesAsync(cancellation);
    }

    private async Task DropScoresAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        foreach (var table in ReadModelGeneration.ScoreTables)
            session.QueueSqlCommand($"delete from {table} where tenant_id = ?", tenant);
        await session.SaveChangesAsync(cancellation);
    }
}
