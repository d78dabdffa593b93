using Marten;
using Marten.Events.Daemon.Coordination;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Starts this node's projection afresh when another node has dropped the read models, since it keeps its place in memory.
/// If a later release dropped them, it stays stopped, and so hands the projection to a node of that release.
/// </summary>
internal sealed class RebuildFollower(IDocumentStore store, IProjectionCoordinator daemon, PlatformSettings settings) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var known = new Dictionary<string, Guid?>();
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (!settings.SingleNode && await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await store.InEachDatabaseAsync(async session =>
                {
                    var generation = await ReadModelGeneration.FindAsync(session, stoppingToken);
                    if (!known.TryAdd(session.TenantId, generation) && known[session.TenantId] != generation)
                    {
                        await daemon.PauseAsync();
                        if (generation is not null)
                            await daemon.ResumeAsync();
                        known[session.TenantId] = generation;
                    }
                });
            }
            catch (Exception error) when (error.IsOutage())
            {
                // Health shows it, and the next tick looks again.
            }
        }
    }
}
