using System.Runtime.ExceptionServices;
using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Rebuilds;

/// <summary>Makes every tenant's alerts, cases and scores again from the events. Queries are answered all the while.</summary>
public static class Rebuild
{
    /// <param name="wait">Answer only when the rebuild is done.</param>
    public static async Task<Answer<Done>> StartAsync(
        Requires<Can.Operate> access, IDocumentStore store, ScoreRebuilder rebuilder, ProjectionProgress progress, TenantFaults faults,
        CancellationToken cancellation, bool wait = false)
    {
        access.Check();
        ExceptionDispatchInfo? outage = null;
        foreach (var tenant in await TenantDirectory.AllAsync(store, cancellation))
        {
            try
            {
                // It goes on even if the client has gone away.
                if (await TryRebuildAlertsAsync(store, faults, tenant.Id, CancellationToken.None))
                    await rebuilder.StartAsync(tenant.Id, CancellationToken.None);
            }
            catch (Exception error) when (error.IsOutage())
            {
                // The tenants of the other databases are still rebuilt.
                outage = ExceptionDispatchInfo.Capture(error);
            }
        }
        outage?.Throw();

        foreach (var database in wait ? store.DatabaseIds() : [])
        {
            await progress.WaitForEditionsAsync(database, cancellation);
            await progress.WaitAsync(database, cancellation);
        }
        return Done.Value;
    }

    /// <returns>False if the tenant's events are at fault, and it has been set aside.</returns>
    internal static async Task<bool> TryRebuildAlertsAsync(
        IDocumentStore store, TenantFaults faults, string tenant, CancellationToken cancellation)
    {
        try
        {
            await AlertRebuild.RunAsync(store, tenant, cancellation);
            return true;
        }
        catch (Exception error) when (TenantFault.Of(error) is { } fault)
        {
            await using var session = store.QuerySession(tenant);
            await faults.SetAsideAsync(session, fault, cancellation);
            return false;
        }
    }
}
