using JasperFx;
using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Wolverine.Runtime.Agents;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Says each second, in one database, that this node does its scoring. The other nodes go by that rather than by Wolverine's records, so
/// they take over as soon as it falls silent.
/// </summary>
internal sealed class ScoringAgent(Uri uri, string database, IDocumentStore store, IHostApplicationLifetime lifetime) : IAgent, IDisposable
{
    private readonly CancellationTokenSource stopping = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
    private Task running = Task.CompletedTask;

    public Uri Uri => uri;

    public AgentStatus Status => running.IsCompleted ? AgentStatus.Stopped : AgentStatus.Running;

    public static Task<bool> IsAnotherNodesAsync(IQuerySession session, CancellationToken cancellation) => session.ValueAsync<bool>(
        $"select agent <> $1 and agent_seen_at > now() - interval '3 seconds' from {DueRows.DispatchTable}", [EditionRows.Node],
        cancellation);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        running = Task.Run(ClaimEachSecondAsync, CancellationToken.None);
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        await running.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => stopping.Dispose();

    private async Task ClaimEachSecondAsync()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        do
        {
            try
            {
                await using var session = store.QuerySession(database);
                await session.RunAsync(
                    $"update {DueRows.DispatchTable} set agent = $1, agent_seen_at = now()", [EditionRows.Node], stopping.Token);
            }
            catch (Exception error) when (error.IsOutage())
            {
                // The health check reports the outage, and the next tick tries again.
            }
        }
        while (await timer.WaitForNextTickAsync(stopping.Token));
    }
}
