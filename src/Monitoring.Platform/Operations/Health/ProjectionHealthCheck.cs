using System.Diagnostics.Metrics;
using Marten;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Operations.Health;

/// <summary>
/// Shows a stopped or lagging projection in health and metrics: it stops for all of a database's tenants, and leaves no dead letter.
/// </summary>
internal sealed class ProjectionHealthCheck : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan Lagging = TimeSpan.FromSeconds(30);

    private readonly Pace[] databases;

    public ProjectionHealthCheck(IDocumentStore store, ProjectionProgress progress, TimeProvider clock, IMeterFactory meters)
    {
        databases = [.. store.DatabaseIds().Select(database => new Pace(database, progress, clock))];
        var meter = meters.Create(PlatformTelemetry.Name);
        meter.CreateObservableGauge("monitoring.projection.lag", () => Lag, "{event}", "Events that scores do not yet reflect.");
        meter.CreateObservableGauge("monitoring.projection.stopped", () => IsStopped ? 1 : 0, null, "1 if scores are not being updated.");
    }

    private long Lag => databases.Sum(pace => pace.Marks.Lag);

    private bool IsStopped => databases.Any(pace => pace.IsStopped);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var seen = await LookAsync(cancellationToken);
        var behind = $"{Lag} events behind.";

        // A further database's trouble must not take the node away from the other tenants.
        return !seen[0] ? HealthCheckResult.Unhealthy("Its progress cannot be read.")
            : databases[0].IsStopped ? HealthCheckResult.Unhealthy($"Stopped, {behind} The log says why.")
            : Array.Find(databases, pace => pace.IsStopped) is { } stopped
                ? HealthCheckResult.Degraded($"Stopped in the database '{stopped.Name}', {behind} The log says why.")
            : Array.IndexOf(seen, false) is > 0 and var away
                ? HealthCheckResult.Degraded($"The database '{databases[away].Name}' does not answer.")
            : databases.Any(pace => pace.IsLagging) ? HealthCheckResult.Degraded($"Lagging, {behind}")
            : HealthCheckResult.Healthy(behind);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(5));
        while (await timer.WaitForNextTickAsync(stoppingToken))
            await LookAsync(stoppingToken);
    }

    private Task<bool[]> LookAsync(CancellationToken cancellation) => Task.WhenAll(databases.Select(pace => pace.LookAsync(cancellation)));

    /// <summary>How one database's projection has been moving.</summary>
    private sealed class Pace(string database, ProjectionProgress progress, TimeProvider clock)
    {
        private readonly Lock gate = new();
        private long moved = clock.GetTimestamp();
        private (long Stored, long At) awaited = (0, clock.GetTimestamp());

        public string Name => Databases.NameOf(database);

        public ProjectionPosition Marks { get; private set; } = new(0, 0);

        public bool IsStopped => Marks.Lag > 0 && (Marks.HasFailed || clock.GetElapsedTime(moved) > ProjectionProgress.StallTimeout);

        public bool IsLagging => clock.GetElapsedTime(awaited.At) > Lagging;

        /// <returns>False if the database does not answer.</returns>
        public async Task<bool> LookAsync(CancellationToken cancellation)
        {
            try
            {
                var now = await progress.PositionAsync(database, cancellation);
                lock (gate)
                {
                    if (now.Lag == 0 || Marks.Lag == 0 || now.Projected != Marks.Projected)
                        moved = clock.GetTimestamp();
                    if (now.Projected >= awaited.Stored)
                        awaited = (now.Stored, clock.GetTimestamp());
                    Marks = now;
                }

                return true;
            }
            catch (Exception error) when (error.IsOutage())
            {
                return false;
            }
        }
    }
}
