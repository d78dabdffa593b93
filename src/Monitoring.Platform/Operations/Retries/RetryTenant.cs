using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Operations.Rebuilds;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Retries;

/// <summary>
/// Makes the alerts and scores of one tenant again from its events. Its being set aside ends when the new scores come into force, so a
/// retry that is cut off can simply be sent again.
/// </summary>
public sealed class RetryTenant(IDocumentStore store, ScoreRebuilder rebuilder, TenantFaults faults, ProjectionProgress progress)
{
    public async Task<Answer<Done>> HandleAsync(string id, Requires<Can.Operate> access, CancellationToken cancellation)
    {
        access.Check();
        await using var tenantLock = await TenantDirectory.LockAsync(store, id, cancellation);
        if (!await TenantDirectory.IsListedAsync(store, id, cancellation))
            return TenantDirectory.NoSuchTenant;

        // The retry goes only as far as the projection has, and its answer should cover all that was stored before it.
        await progress.WaitAsync(id, cancellation);
        await using var session = store.QuerySession(id);
        if (await SetAsideRows.FindAsync(session, cancellation) is null)
            return Failure.Conflict("tenant-not-set-aside", "The tenant is not set aside, so there is nothing to retry.");

        // A large tenant takes minutes, so this goes on even if the client has gone away.
        if (await Rebuild.TryRebuildAlertsAsync(store, faults, id, CancellationToken.None))
        {
            await rebuilder.StartAsync(id, CancellationToken.None);
            await progress.WaitForEditionsAsync(id, cancellation);
            await progress.WaitAsync(id, cancellation);
        }

        if (await SetAsideRows.FindAsync(session, cancellation) is { } setAside)
            return Failure.Conflict("tenant-retry-failed", $"The tenant is still set aside. {setAside.Reason} The log says more.");
        return Done.Value;
    }
}
