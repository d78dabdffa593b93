using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Operations.Health;

/// <summary>Follows the position of one database's projection over time, to tell whether it has stopped or is lagging.</summary>
internal sealed class ProjectionMonitor(string database, IDocumentStore store, ProjectionProgress progress, TimeProvider clock)
{
    private const string SelectIsAtGap =
        $"select min(seq_id) > {DueRows.DispatchedSql} + 1 from monitoring.mt_events where seq_id > {DueRows.DispatchedSql}";

    private static readonly TimeSpan MaxLag = TimeSpan.FromSeconds(30);

    private readonly Lock gate = new();

    /// <summary>When the projection last advanced, or had nothing to do.</summary>
    private long lastActiveAt = clock.GetTimestamp();

    /// <summary>An event that the projection has to reach, and when it was first seen. Its age measures the lag in time.</summary>
    private (long Sequence, long SeenAt) target = (0, clock.GetTimestamp());

    public string DatabaseName => Databases.NameOf(database);

    public ProjectionPosition Position { get; private set; } = new(0, 0);

    public int TenantsSetAside { get; private set; }

    /// <summary>True if the next sequence number is missing. It is passed only once the write that may hold it has ended.</summary>
    public bool IsAtGap { get; private set; }

    public TimeSpan TimeAtGap => IsAtGap ? clock.GetElapsedTime(lastActiveAt) : TimeSpan.Zero;

    public bool IsStopped =>
        Position.Lag > 0 && (Position.HasFailed || clock.GetElapsedTime(lastActiveAt) > ProjectionProgress.StallTimeout);

    public bool IsLagging => clock.GetElapsedTime(target.SeenAt) > MaxLag;

    /// <returns>False if the database does not answer.</returns>
    public async Task<bool> PollAsync(CancellationToken cancellation)
    {
        try
        {
            Record(await progress.PositionAsync(database, cancellation));

            await using var session = store.QuerySession(database);
            IsAtGap = await session.ValueAsync<bool>(SelectIsAtGap, [], cancellation);
            var setAside = await SetAsideRows.AllAsync(session, cancellation);
            TenantsSetAside = setAside.Count;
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
            if (wasIdle || current.HasMovedFrom(Position))
                lastActiveAt = clock.GetTimestamp();
            if (current.Projected >= target.Sequence)
                target = (current.Stored, clock.GetTimestamp());
            Position = current;
        }
    }
}
