using Marten;
using Marten.Events.Daemon.Coordination;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Rebuilds;

/// <summary>Drops the read models, so that the projection makes them again from the first event.</summary>
public static class Rebuild
{
    /// <param name="wait">Answer only when the rebuild is done.</param>
    public static async Task<Answer<Done>> StartAsync(
        Requires<Can.Operate> access, IDocumentStore store, IProjectionCoordinator daemon,
        ProjectionProgress progress, TenantFaults faults, CancellationToken cancellation, bool wait = false)
    {
        access.Check();
        await using (await DatabaseLock.TakeAsync(store, DatabaseLock.Upgrade, cancellation))
        {
            await daemon.PauseAsync();
            try
            {
                await store.InEachDatabaseAsync(session => ReadModelGeneration.ResetAsync(session, cancellation));
            }
            finally
            {
                await daemon.ResumeAsync();
            }
        }

        // The read models are already dropped, so this goes on even if the client has gone away.
        foreach (var tenant in await TenantDirectory.AllAsync(store, CancellationToken.None))
            await RebuildAlertsAsync(store, faults, tenant.Id, CancellationToken.None);
        foreach (var database in store.DatabaseIds())
            await progress.WaitIfAsync(wait, database, cancellation);
        return Done.Value;
    }

    private static async Task RebuildAlertsAsync(IDocumentStore store, TenantFaults faults, string tenant, CancellationToken cancellation)
    {
        try
        {
            await AlertRebuild.RunAsync(store, tenant, cancellation);
        }
        catch (Exception error) when (TenantFault.Of(error) is { } fault)
        {
            await using var session = store.QuerySession(tenant);
            await faults.SetAsideAsync(session, fault, cancellation);
        }
    }
}
