using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

public sealed class ProjectionStoppedException() : FailureException(new(
    StatusCodes.Status503ServiceUnavailable,
    UserMessage.Of("projection-stopped", "It is stored, but scores are not being updated. See /health/ready.")));

/// <summary>How far the projection has got. It asks the database, so it also works on a node that does not run the projection.</summary>
public sealed class ProjectionProgress(IDocumentStore store) : IScoringProgress
{
    /// <summary>Marten's table of progress, and our projection's row in it.</summary>
    internal const string Table = "monitoring.mt_event_progression";
    internal const string Shard = $"{ScoringProjection.StoredName}:All";

    /// <summary>The sequence number of the last event that scores reflect.</summary>
    internal const string ProjectedSql = $"coalesce((select last_seq_id from {Table} where name = '{Shard}'), 0)";

    private const string SelectPosition =
        $"select {EventStoreSetup.LastSequenceSql}, {ProjectedSql}, (select generation from {ReadModelGeneration.Table} where layout = $1)";

    /// <summary>A projection that has not moved for this long has stopped. It is longer than rescoring a whole tenant takes.</summary>
    internal static readonly TimeSpan StallTimeout = TimeSpan.FromMinutes(3);

    /// <summary>The same, once a batch is known to have thrown. It leaves time for a retry, or for another node, to succeed.</summary>
    private static readonly TimeSpan FailureTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Where the projection stood when a batch last threw. Each database has a generation of its own, which is the key.</summary>
    private readonly ConcurrentDictionary<Guid, long> failedAt = [];

    public async Task<ProjectionPosition> PositionAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var rows = await session.RowsAsync(SelectPosition, [ReadModelGeneration.Layout], ReadPosition, cancellation);
        return rows[0];
    }

    public async Task WaitAsync(string tenant, CancellationToken cancellation)
    {
        var position = await PositionAsync(tenant, cancellation);
        var target = position.Stored;
        var sinceLastMove = Stopwatch.StartNew();
        while (position.Projected < target)
        {
            var timeout = position.HasFailed ? FailureTimeout : StallTimeout;
            if (sinceLastMove.Elapsed > timeout)
                throw new ProjectionStoppedException();

            // Polling is quick at first, when a single statement is waiting, and slows down during a long batch.
            var pause = Math.Clamp(sinceLastMove.ElapsedMilliseconds / 4, 10, 100);
            await Task.Delay(TimeSpan.FromMilliseconds(pause), cancellation);

            var previous = position;
            position = await PositionAsync(tenant, cancellation);
            if (position.Projected != previous.Projected)
                sinceLastMove.Restart();
        }
    }

    public async Task WaitForScoresAsync(string tenant, CancellationToken cancellation)
    {
        await ThrowIfSetAsideAsync(tenant, cancellation);
        await WaitAsync(tenant, cancellation);
        await ThrowIfSetAsideAsync(tenant, cancellation);
    }

    internal void NoteFailure(RebuildFence fence) => failedAt[fence.Generation] = fence.Projected;

    private async Task ThrowIfSetAsideAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        await SetAsideRows.ThrowIfSetAsideAsync(session, cancellation);
    }

    private ProjectionPosition ReadPosition(DbDataReader row)
    {
        var position = new ProjectionPosition(Stored: row.GetInt64(0), Projected: row.GetInt64(1));

        // With no generation of our layout, another release has taken over the read models.
        if (row.OrNull<Guid?>(2) is not { } generation)
            return position with { HasFailed = true };

        var isStuck = failedAt.TryGetValue(generation, out var projected) && projected == position.Projected;
        return position with { HasFailed = isStuck };
    }
}
