using System.Diagnostics.Metrics;

namespace Monitoring.Platform.Core.Telemetry;

/// <summary>
/// Every counter of the platform, with each of its series. They all exist from the start at 0, because a Prometheus rule cannot fire
/// on a series that is absent, and misses the first count of one that appears late.
/// </summary>
public sealed class PlatformCounters(IMeterFactory meters)
{
    internal TaggedCounter ImportedStatements { get; } = new(
        meters, "monitoring.import.statements", "{statement}", "Statements taken in by imports.");

    internal TaggedCounter ScoredEvents { get; } = new(
        meters, "monitoring.projection.events", "{event}", "Events that this node has scored.");

    internal TaggedCounter Scans { get; } = new(
        meters, "monitoring.scans", "{scan}", "Scheduled scans of a tenant.", "status", "done", "unchanged", "waiting", "busy", "failed");

    internal TaggedCounter Alerts { get; } = new(meters, "monitoring.alerts", "{alert}", "Alerts.", "change", "raised", "resolved");

    internal TaggedCounter Deliveries { get; } = new(
        meters, "monitoring.deliveries", "{attempt}", "Attempts, by the status that they left the message in.",
        "status", "pending", "delivered", "failed", "cancelled");
}
