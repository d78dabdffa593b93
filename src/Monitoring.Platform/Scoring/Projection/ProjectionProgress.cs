using System.Collections.Concurrent;
using System.Diagnostics;
using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Operations.Rebuilds;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>Sequence numbers of the last event stored, and of the last that scores reflect.</summary>
public sealed record ProjectionPosition(long Stored, long Projected)
{
    public long Lag => Math.Max(0, Stored - Projected);

    /// <summary>Whether a batch threw on this node, and no node has got any further since.</summary>
    internal bool HasFailed { get; init; }
}

public sealed class ProjectionStoppedException() : Exception("It is stored, but scores are not being updated. See /health/ready.");

/// <summary>How far the projection has got. It asks the database, so it works on a node that does not run the projection.</summary>
public sealed class ProjectionProgress(IDocumentStore store)
{
    internal const string Shard = $"{ScoringProjection.Name}:All";
    internal const string Table = "monitoring.mt_event_progression";
    internal const string ProjectedSql = $"coalesce((select last_seq_id from {Table} where name = '{Shard}'), 0)";
    internal const string StoredSql = "coalesce((select max(seq_id) from monitoring.mt_events), 0)";

    /// <summary>Longer than any one batch takes, even one that rescores a whole tenant.</summary>
    internal static readonly TimeSpan StallTimeout = TimeSpan.FromMinutes(3);

    /// <summary>Where the projection stood when a batch last threw, by the generation of the read models, and so by database.</summary>
    private readonly ConcurrentDictionary<Guid, long> failures = [];
    private long lastFiled = long.MinValue / 2;

    /// <summary>Whether this node has taken a single statement in the last few seconds.</summary>
    internal bool IsBeingFiledTo => Environment.TickCount64 - Volatile.Read(ref lastFiled) < 5_000;

    /// <summary>Those of the database that the tenant lives in.</summary>
    public async Task<ProjectionPosition> PositionAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return (await session.RowsAsync(
            $"select {StoredSql}, {ProjectedSql}, (select generation from {Rebuild.Table} where layout = $1)", [Rebuild.Layout],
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

    internal void NoteFiling() => Volatile.Write(ref lastFiled, Environment.TickCount64);

    internal Task WaitIfAsync(bool asked, string tenant, CancellationToken cancellation) =>
        asked ? WaitAsync(tenant, cancellation) : Task.CompletedTask;
}
