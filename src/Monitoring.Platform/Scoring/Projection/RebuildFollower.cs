using Marten;
using Marten.Events.Daemon.Coordination;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Restarts this node's projection when another node has dropped the read models, because Marten keeps the projection's place in
/// memory. If a later release dropped them, the projection stays stopped here, so that a node of that release takes it over.
/// </summary>
internal sealed class RebuildFollower(IDocumentStore store, IProjectionCoordinator daemon, PlatformSettings settings) : BackgroundService
{
    /// <summary>The generation last seen in each database.</summary>
    private readonly Dictionary<string, Guid?> generations = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (settings.SingleNode)
            return;

        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await store.InEachDatabaseAsync(session => RestartIfRebuiltAsync(session, stoppingToken));
            }
            catch (Exception error) when (error.IsOutage())
            {
                // The health check reports the outage, and the next tick tries again.
            }
        }
    }

    private async Task RestartIfRebuiltAsync(IQuerySession session, CancellationToken cancellation)
    {
        var database = session.TenantId;
        var generation = await ReadModelGeneration.FindAsync(session, cancellation);
        if (generations.TryGetValue(database, out var lastSeen) && lastSeen != generation)
        {
            await daemon.PauseAsync();
            if (generation is not null)
                await daemon.ResumeAsync();
        }
        generations[database] = generation;
    }
}
