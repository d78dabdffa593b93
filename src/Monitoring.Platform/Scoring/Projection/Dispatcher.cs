using Marten;
using Marten.Events.Daemon.HighWater;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Npgsql;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Hears of each database's new events, dispatches them, and wakes this node's workers for their tenants. It scores nothing itself, so it
/// never falls behind. It runs on every node, and keeps still while another node has the database's <see cref="ScoringAgent"/>.
/// </summary>
internal sealed partial class Dispatcher(IDocumentStore store, ScoringWorkers workers, ScoringAgents agents, ILogger<Dispatcher> log)
    : BackgroundService
{
    /// <summary>It looks this often even if it hears nothing, since a notice is lost while the connection is down.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(store.DatabaseIds().Select(database => FollowAsync(database, stoppingToken)));

    private async Task FollowAsync(string database, CancellationToken cancellation)
    {
        using var notices = new SemaphoreSlim(0);
        await Task.WhenAll(
            RepeatAsync(() => ListenAsync(database, notices, cancellation), cancellation),
            RepeatAsync(() => DispatchAsync(database, notices, cancellation), cancellation));
    }

    private async Task RepeatAsync(Func<Task> work, CancellationToken cancellation)
    {
        var hasFailed = false;
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                await work();
                hasFailed = false;
            }
            catch (Exception error)
            {
                // The health check reports an outage.
                if (!hasFailed && !error.IsOutage() && !cancellation.IsCancellationRequested)
                    LogFailure(error);
                hasFailed = true;
                await Task.Delay(LongestPause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ListenAsync(string database, SemaphoreSlim notices, CancellationToken cancellation)
    {
        await using var connection = store.Options.Tenancy.GetTenant(database).Database.CreateConnection();
        await connection.OpenAsync(cancellation);
        await using (var listen = new NpgsqlCommand($"listen {PostgresqlListenWakeup.DefaultChannel}", connection))
            await listen.ExecuteNonQueryAsync(cancellation);

        while (true)
        {
            if (notices.CurrentCount == 0)
                notices.Release();
            await connection.WaitAsync(cancellation);
        }
    }

    private async Task DispatchAsync(string database, SemaphoreSlim notices, CancellationToken cancellation)
    {
        await notices.WaitAsync(LongestPause, cancellation);
        await using var session = store.QuerySession(database);
        if (await agents.IsElsewhereAsync(session, cancellation))
            return;

        foreach (var tenant in await DueRows.DispatchAsync(session, cancellation))
            workers.Wake(session.Database, tenant, Lane.Updating);
    }

    [LoggerMessage(LogLevel.Error, "Following the events failed. It is tried again every second.")]
    private partial void LogFailure(Exception error);
}
