using System.Diagnostics.Metrics;
using Marten;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Operations.Health;

/// <summary>
/// Shows a stopped or lagging projection in health and metrics. Nothing else would show it, because a projection that cannot apply an
/// event stops for all of its database's tenants and leaves no dead letter.
/// </summary>
internal sealed class ProjectionHealthCheck : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(5);

    /// <summary>One for each database. The main database is first.</summary>
    private readonly ProjectionMonitor[] monitors;

    public ProjectionHealthCheck(IDocumentStore store, ProjectionProgress progress, TimeProvider clock, IMeterFactory meters)
    {
        monitors = [.. store.DatabaseIds().Select(database => new ProjectionMonitor(database, progress, clock))];
        var meter = meters.Create(PlatformTelemetry.Name);
        meter.CreateObservableGauge("monitoring.projection.lag", () => Lag, "{event}", "Events that scores do not yet reflect.");
        meter.CreateObservableGauge("monitoring.projection.stopped", () => IsStopped ? 1 : 0, null, "1 if scores are not being updated.");
    }

    private long Lag => monitors.Sum(monitor => monitor.Position.Lag);

    private bool IsStopped => monitors.Any(monitor => monitor.IsStopped);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var answered = await PollAsync(cancellationToken);
        var behind = $"{Lag} events behind.";
        if (!answered[0])
            return HealthCheckResult.Unhealthy("Its progress cannot be read.");
        if (monitors[0].IsStopped)
            return HealthCheckResult.Unhealthy($"Stopped, {behind} The log says why.");

        // Trouble in a further database only degrades the node, so that it stays in service for the other databases' tenants.
        if (Array.Find(monitors, monitor => monitor.IsStopped) is { } stopped)
            return HealthCheckResult.Degraded($"Stopped in the database '{stopped.DatabaseName}', {behind} The log says why.");
        var unreachable = Array.IndexOf(answered, false);
        if (unreachable >= 0)
            return HealthCheckResult.Degraded($"The database '{monitors[unreachable].DatabaseName}' does not answer.");

        if (monitors.Any(monitor => monitor.IsLagging))
            return HealthCheckResult.Degraded($"Lagging, {behind}");
        return HealthCheckResult.Healthy(behind);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(PollInterval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
            await PollAsync(stoppingToken);
    }

    /// <returns>For each database, whether it answered.</returns>
    private Task<bool[]> PollAsync(CancellationToken cancellation) =>
        Task.WhenAll(monitors.Select(monitor => monitor.PollAsync(cancellation)));
}
