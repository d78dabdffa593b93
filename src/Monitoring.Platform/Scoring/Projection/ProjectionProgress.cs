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

/// <summary>
/// How far scoring has got. It asks the database, so it also works on a node that does none of the work. Given a database's id in place of
/// a tenant's, it speaks of the tenant there that is furthest behind.
/// </summary>
public sealed class ProjectionProgress(IDocumentStore store) : IScoringProgress
{
    /// <summary>The tenants whose scores lack dispatched events, and the number up to which they lack none. None is set aside.</summary>
    internal static readonly string Behind = $"""
        select due.tenant_id, due.since, case
            when edition.last_sequence >= due.quiet_after then greatest(edition.last_sequence, due.quiet_until)
            else coalesce(edition.last_sequence, 0) end as projected
        from {DueRows.Table} as due left join {EditionRows.Table} as edition on tenant = due.tenant_id and {EditionRows.IsShown}
        where due.last_sequence > coalesce(edition.last_sequence, 0) and due.tenant_id not in (select tenant_id from {SetAsideRows.Table})
        """;

    /// <summary>The sequence number up to which the scores of the tenant whose id is <c>$1</c> reflect its every event.</summary>
    internal static readonly string ProjectedSql =
        $"coalesce((select projected from ({Behind}) behind where tenant_id = $1), {DueRows.DispatchedSql})";

    /// <summary>Scoring that has not moved for this long has stopped. It is far longer than a step takes.</summary>
    internal static readonly TimeSpan StallTimeout = TimeSpan.FromMinutes(3);

    /// <summary>The same, once a step is known to have thrown. It leaves time for a retry, or for another node, to succeed.</summary>
    private static readonly TimeSpan FailureTimeout = TimeSpan.FromSeconds(5);

    /// <summary>The lanes whose last step on this node threw.</summary>
    private readonly ConcurrentDictionary<(string Tenant, Lane Lane), bool> failures = [];

    /// <summary>By tenant, how many of this node's requests are waiting for scores.</summary>
    private readonly ConcurrentDictionary<string, int> waiting = [];

    public async Task<ProjectionPosition> PositionAsync(string tenant, CancellationToken cancellation)
    {
        var condition = store.DatabaseIds().Contains(tenant) ? "$1::text is not null" : "tenant_id = $1";
        var query = $"""
            with behind as (select * from ({Behind}) all_behind where {condition}),
            editions as (
                select * from (select tenant as tenant_id, layout, state, worked_at from {EditionRows.Table}) all_editions
                where {condition})
            select {EventStoreSetup.LastSequenceSql}, coalesce((select min(projected) from behind), {DueRows.DispatchedSql}),
                array(select tenant_id from behind union select tenant_id from editions where {EditionRows.IsBeingBuilt}),
                (select max(worked_at) from editions where {EditionRows.IsBeingBuilt})
            """;
        await using var session = store.QuerySession(tenant);
        var rows = await session.RowsAsync(query, [tenant], ReadPosition, cancellation);
        return rows[0];
    }

    public async Task WaitAsync(string tenant, CancellationToken cancellation)
    {
        var position = await PositionAsync(tenant, cancellation);
        var target = position.Stored;
        await WaitUntilAsync(tenant, position, current => current.Projected >= target, cancellation);
    }

    public async Task WaitForScoresAsync(string tenant, CancellationToken cancellation)
    {
        await ThrowIfSetAsideAsync(tenant, cancellation);
        await WaitAsync(tenant, cancellation);
        await ThrowIfSetAsideAsync(tenant, cancellation);
    }

    /// <summary>Returns when no edition is being built, because it is in force or because its tenant has been set aside.</summary>
    /// <exception cref="ProjectionStoppedException">The building has stopped moving.</exception>
    internal async Task WaitForEditionsAsync(string tenant, CancellationToken cancellation) =>
        await WaitUntilAsync(tenant, await PositionAsync(tenant, cancellation), current => current.BuiltAt is null, cancellation);

    /// <summary>Whether a request on this node is waiting for the tenant's scores.</summary>
    internal bool IsAwaited(string tenant) => waiting.GetValueOrDefault(tenant) > 0;

    internal bool HasFailed(string tenant) =>
        failures.ContainsKey((tenant, Lane.Updating)) || failures.ContainsKey((tenant, Lane.Building));

    /// <returns>False if the lane's step before had failed too.</returns>
    internal bool NoteFailure(string tenant, Lane lane) => failures.TryAdd((tenant, lane), true);

    internal void ClearFailure(string tenant, Lane lane) => failures.TryRemove((tenant, lane), out _);

    internal void ClearFailures(string tenant)
    {
        ClearFailure(tenant, Lane.Updating);
        ClearFailure(tenant, Lane.Building);
    }

    private async Task WaitUntilAsync(
        string tenant, ProjectionPosition position, Func<ProjectionPosition, bool> isReached, CancellationToken cancellation)
    {
        waiting.AddOrUpdate(tenant, 1, (_, count) => count + 1);
        try
        {
            var sinceStart = Stopwatch.StartNew();
            var sinceLastMove = Stopwatch.StartNew();
            while (!isReached(position))
            {
                if (sinceLastMove.Elapsed > (position.HasFailed ? FailureTimeout : StallTimeout))
                    throw new ProjectionStoppedException();

                // Polling is quick at first, when a single statement is waiting, and slows down during long work.
                var pause = Math.Clamp(sinceStart.ElapsedMilliseconds / 16, 10, 100);
                await Task.Delay(TimeSpan.FromMilliseconds(pause), cancellation);

                var previous = position;
                position = await PositionAsync(tenant, cancellation);
                if (position.HasMovedFrom(previous))
                    sinceLastMove.Restart();
            }
        }
        finally
        {
            waiting.AddOrUpdate(tenant, 0, (_, count) => count - 1);
        }
    }

    private async Task ThrowIfSetAsideAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        await SetAsideRows.ThrowIfSetAsideAsync(session, cancellation);
    }

    private ProjectionPosition ReadPosition(DbDataReader row) => new(Stored: row.GetInt64(0), Projected: row.GetInt64(1))
    {
        HasFailed = Array.Exists(row.GetFieldValue<string[]>(2), HasFailed),
        BuiltAt = row.OrNull<DateTimeOffset?>(3),
    };
}
