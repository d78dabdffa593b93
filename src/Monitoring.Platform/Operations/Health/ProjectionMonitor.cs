using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Operations.Health;

/// <summary>Follows the position of one database's projection over time, to tell whether it has stopped or is lagging.</summary>
internal sealed class ProjectionMonitor(string database, ProjectionProgress progress, TimeProvider clock)
{
    private static readonly TimeSpan MaxLag = TimeSpan.FromSeconds(30);

    private readonly Lock gate = new();

    /// <summary>When the projection last advanced, or had nothing to do.</summary>
    private long lastActiveAt = clock.GetTimestamp();

    /// <summary>An event that the projection has to reach, and when it was first seen. Its age measures the lag in time.</summary>
    private (long Sequence, long SeenAt) target = (0, clock.GetTimestamp());

    public string DatabaseName => Databases.NameOf(database);

    public ProjectionPosition Position { get; private set; } = new(0, 0);

    public bool IsStopped =>
        Position.Lag > 0 && (Position.HasFailed || clock.GetElapsedTime(lastActiveAt) > ProjectionProgress.StallTimeout);

    public bool IsLagging => clock.GetElapsedTime(target.SeenAt) > MaxLag;

    /// <returns>False if the database does not answer.</returns>
    public async Task<bool> PollAsync(CancellationToken cancellation)
    {
        try
        {
            Record(await progress.PositionAsync(database, cancellation));
            return true;
        }
        catch (Exception error) when (error.IsOutage())
        {
            return false;
        }
    }

    private void Record(ProjectionPosition current)
    {
        lock (gate)
        {
            var wasIdle = current.Lag == 0 || Position.Lag == 0;
            if (wasIdle || current.Projected != Position.Projected)
                lastActiveAt = clock.GetTimestamp();
            if (current.Projected >= target.Sequence)
                target = (current.Stored, clock.GetTimestamp());
            Position = current;
        }
    }
}
