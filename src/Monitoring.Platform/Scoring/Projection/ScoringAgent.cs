using System.Diagnostics;
using JasperFx;
using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Wolverine.Runtime.Agents;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>Wakes this node's workers for one database's newly dispatched events, whichever node dispatched them.</summary>
internal sealed partial class ScoringAgent(
    Uri uri, string database, IDocumentStore store, ScoringWorkers workers, IHostApplicationLifetime lifetime, ILogger<ScoringAgent> log)
    : IAgent, IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ClaimInterval = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stopping = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
    private Task running = Task.CompletedTask;

    public Uri Uri => uri;

    public AgentStatus Status => running.IsCompleted ? AgentStatus.Stopped : AgentStatus.Running;

    public static Task<bool> IsAnotherNodesAsync(IQuerySession session, CancellationToken cancellation) => session.ValueAsync<bool>(
        $"select agent <> $1 and agent_seen_at > now() - interval '3 seconds' from {DueRows.DispatchTable}", [EditionRows.Node],
        cancellation);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        running = Task.Run(RunAsync, CancellationToken.None);
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        await running.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => stopping.Dispose();

    private async Task RunAsync()
    {
        Stopwatch? sinceClaim = null;
        var seen = 0L;
        while (!stopping.IsCancellationRequested)
        {
            var pause = PollInterval;
            try
            {
                await using var session = store.QuerySession(database);
                if (sinceClaim is null || sinceClaim.Elapsed > ClaimInterval)
                {
                    await session.RunAsync(
                        $"update {DueRows.DispatchTable} set agent = $1, agent_seen_at = now()", [EditionRows.Node], stopping.Token);
                    sinceClaim = Stopwatch.StartNew();
                }
                seen = await WakeForEventsAfterAsync(session, seen);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                // The health check reports an outage.
                if (!error.IsOutage())
                    LogFailure(error);
                pause = ClaimInterval;
            }
            await Task.Delay(pause, stopping.Token);
        }
    }

    /// <returns>The sequence number of the last event that it has now woken a tenant for.</returns>
    private async Task<long> WakeForEventsAfterAsync(IQuerySession session, long seen)
    {
        var due = await session.RowsAsync(
            $"select tenant_id, last_sequence from {DueRows.Table} where last_sequence > $1", [seen],
            row => (Tenant: row.GetString(0), Last: row.GetInt64(1)), stopping.Token);
        foreach (var (tenant, _) in due)
            workers.Wake(session.Database, tenant, Lane.Updating);
        return due.Count == 0 ? seen : due.Max(tenant => tenant.Last);
    }

    [LoggerMessage(LogLevel.Error, "Looking for events to score failed.")]
    private partial void LogFailure(Exception error);
}
