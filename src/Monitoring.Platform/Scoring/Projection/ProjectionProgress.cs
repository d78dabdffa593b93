using System.Collections.Concurrent;
using System.Diagnostics;
using Marten;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

public sealed class ProjectionStoppedException() : FailureException(
    new(StatusCodes.Status503ServiceUnavailable, "It is stored, but scores are not being updated. See /health/ready."));

/// <summary>How far the projection has got. It asks the database, so it works on a node that does not run the projection.</summary>
public sealed class ProjectionProgress(IDocumentStore store) : IScoringProgress
{
    internal const string Shard = $"{ScoringProjection.Name}:All";
    internal const string Table = "monitoring.mt_event_progression";
    internal const string ProjectedSql = $"coalesce((select last_seq_id from {Table} where name = '{Shard}'), 0)";
    internal const string StoredSql = "coalesce((select max(seq_id) from monitoring.mt_events), 0)";

    /// <summary>Longer than any one batch takes, even one that rescores a whole tenant.</summary>
    internal static readonly TimeSpan StallTimeout = TimeSpan.FromMinutes(3);

    /// <summary>Where the projection stood when a batch last threw, by the generation of the read models, and so by database.</summary>
    private readonly ConcurrentDictionary<Guid, long> failures = [];

    /// <summary>Those of the database that the tenant lives in.</summary>
    public async Task<ProjectionPosition> PositionAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return (await session.RowsAsync(
            $"select {StoredSql}, {ProjectedSql}, (select generation from {ReadModelGeneration.Table} where layout = $1)", [ReadModelGeneration.Layout],
            row => new ProjectionPosition(row.GetInt64(0), row.GetInt64(1))
            {
                // With no generation, another release has taken over.
                HasFailed = row.IsDBNull(2) || failures.GetValueOrDefault(row.GetGuid(2), -1) == row.GetInt64(1),
            },
            cancellation))[0];
    }

    /// <summary>Returns when scores reflect every event that is stored now in the tenant's database.</summary>
    /// <exception cref="ProjectionStoppedException">The projection has stopped moving.</exception>
    public async Task WaitAsync(string tenant, CancellationToken cancellation)
    {
        var first = await PositionAsync(tenant, cancellation);
        var (position, still) = (first, Stopwatch.StartNew());
        while (position.Projected < first.Stored)
        {
            if (still.Elapsed > (position.HasFailed ? TimeSpan.FromSeconds(5) : StallTimeout))
                throw new ProjectionStoppedException();
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(still.ElapsedMilliseconds / 4, 10, 100)), cancellation);
            var now = await PositionAsync(tenant, cancellation);
            if (now.Projected != position.Projected)
                still.Restart();
            position = now;
        }
    }

    internal void NoteFailure(RebuildFence fence) => failures[fence.Generation] = fence.Projected;
}
