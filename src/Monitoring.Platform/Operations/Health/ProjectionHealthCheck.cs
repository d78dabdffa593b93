using System.Diagnostics.Metrics;
using Marten;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Operations.Health;

/// <summary>
/// Shows a stopped or lagging projection, and the number of tenants that it has set aside, in health and metrics. It names no tenant,
/// because anyone may ask for health.
/// </summary>
internal sealed class ProjectionHealthCheck : BackgroundService, IHealthCheck
{
    private const string WaitingAtGap = "It is waiting for a long transaction that writes events to end.";

    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(5);

    /// <summary>One for each database. The main database is first.</summary>
    private readonly ProjectionMonitor[] monitors;

    public ProjectionHealthCheck(IDocumentStore store, ProjectionProgress progress, TimeProvider clock, IMeterFactory meters)
    {
        monitors = [.. store.DatabaseIds().Select(database => new ProjectionMonitor(database, store, progress, clock))];
        var meter = meters.Create(PlatformTelemetry.Name);
        meter.CreateObservableGauge("monitoring.projection.lag", () => Lag, "{event}", "Events that scores do not yet reflect.");
        meter.CreateObservableGauge("monitoring.projection.stopped", () => IsStopped ? 1 : 0, null, "1 if scores are not being updated.");
        meter.CreateObservableGauge(
            "monitoring.projection.stall", () => LongestStall, "s", "How long the projection has waited at a gap in the event sequence.");
        meter.CreateObservableGauge("monitoring.tenants.set_aside", () => TenantsSetAside, "{tenant}", "Tenants that are set aside.");
    }

    private long Lag => monitors.Sum(monitor => monitor.Position.Lag);

    private bool IsStopped => monitors.Any(monitor => monitor.IsStopped);

    private double LongestStall => monitors.Max(monitor => monitor.TimeAtGap.TotalSeconds);

    private int TenantsSetAside => monitors.Sum(monitor => monitor.TenantsSetAside);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var answered = await PollAsync(cancellationToken);
        var behind = $"{Lag} events behind.";
        if (!answered[0])
            return HealthCheckResult.Unhealthy("Its progress cannot be read.");
        if (monitors[0].IsStopped)
            return HealthCheckResult.Unhealthy($"Stopped, {behind} {CauseOfStop(monitors[0])}");

        // Trouble in a further database only degrades the node, so that it stays in service for the other databases' tenants.
        if (Array.Find(monitors, monitor => monitor.IsStopped) is { } stopped)
            return HealthCheckResult.Degraded($"Stopped in the database '{stopped.DatabaseName}', {behind} {CauseOfStop(stopped)}");
        var unreachable = Array.IndexOf(answered, false);
        if (unreachable >= 0)
            return HealthCheckResult.Degraded($"The database '{monitors[unreachable].DatabaseName}' does not answer.");

        if (TenantsSetAside > 0)
            return HealthCheckResult.Degraded($"Tenants set aside: {TenantsSetAside}. The operator's list names them. {behind}");
        if (monitors.Any(monitor => monitor.IsLagging && monitor.IsAtGap))
            return HealthCheckResult.Degraded($"Lagging, {behind} {WaitingAtGap}");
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

    private static string CauseOfStop(ProjectionMonitor monitor) => monitor.IsAtGap ? WaitingAtGap : "The log says why.";

    /// <returns>For each database, whether it answered.</returns>
    private Task<bool[]> PollAsync(CancellationToken cancellation) =>
        Task.WhenAll(monitors.Select(monitor => monitor.PollAsync(cancellation)));
}
