using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Storage;

namespace Monitoring.Platform.Scoring;

/// <summary>
/// Shows a stopped or lagging projection in health and metrics: it stops for every tenant at once, and leaves no dead letter.
/// </summary>
internal sealed class ProjectionWatch : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan Lagging = TimeSpan.FromSeconds(30);

    private readonly ProjectionProgress progress;
    private readonly TimeProvider clock;
    private readonly Lock gate = new();
    private ProjectionMarks marks = new(0, 0);
    private long moved;
    private (long Stored, long At) awaited;

    public ProjectionWatch(ProjectionProgress progress, TimeProvider clock, IMeterFactory meters)
    {
        (this.progress, this.clock) = (progress, clock);
        moved = awaited.At = clock.GetTimestamp();
        var meter = meters.Create(PlatformTelemetry.Name);
        meter.CreateObservableGauge("monitoring.projection.lag", () => marks.Lag, "{event}", "Events that scores do not yet reflect.");
        meter.CreateObservableGauge("monitoring.projection.stopped", () => IsStopped ? 1 : 0, null, "1 if scores are not being updated.");
    }

    private bool IsStopped => marks.Lag > 0 && (progress.HasFailed || clock.GetElapsedTime(moved) > ProjectionProgress.Patience);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (!await LookAsync(cancellationToken))
            return HealthCheckResult.Unhealthy("Its progress cannot be read.");
        var behind = $"{marks.Lag} events behind.";
        return IsStopped ? HealthCheckResult.Unhealthy($"Stopped, {behind} The log says why.")
            : clock.GetElapsedTime(awaited.At) > Lagging ? HealthCheckResult.Degraded($"Lagging, {behind}")
            : HealthCheckResult.Healthy(behind);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(5));
        while (await timer.WaitForNextTickAsync(stoppingToken))
            await LookAsync(stoppingToken);
    }

    private async Task<bool> LookAsync(CancellationToken cancellation)
    {
        try
        {
            var now = await progress.MarksAsync(cancellation);
            lock (gate)
            {
                if (now.Lag == 0 || marks.Lag == 0 || now.Projected != marks.Projected)
                    moved = clock.GetTimestamp();
                if (now.Projected >= awaited.Stored)
                    awaited = (now.Stored, clock.GetTimestamp());
                marks = now;
            }

            return true;
        }
        catch (Exception error) when (error.IsOutage())
        {
            return false;
        }
    }
}
