using System.Security.Cryptography;
using System.Text;
using Marten;
using Marten.Events.Daemon.Coordination;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Rebuilds;

public sealed class RebuildingException() : Exception("Scores are being rebuilt from the events. Try again shortly.");

/// <summary>Drops the read models, so that the projection makes them again from the first event.</summary>
public static class Rebuild
{
    /// <summary>Raise it when the projection starts to store something else.</summary>
    private const int Revision = 3;

    internal const string Table = "monitoring.read_models";

    internal static readonly string Layout =
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Revision};{new Engine(Policy.Default, "XXX").Layout}")));

    /// <param name="wait">Answer only when the rebuild is done.</param>
    public static async Task<Answer<Done>> StartAsync(
        IDocumentStore store, IProjectionCoordinator daemon, ProjectionProgress progress, CancellationToken cancellation, bool wait = false)
    {
        await using (await DatabaseLock.TakeAsync(store, "upgrade", cancellation))
        {
            await daemon.PauseAsync();
            try
            {
                await store.InEachDatabaseAsync(session => ResetAsync(session, cancellation));
            }
            finally
            {
                await daemon.ResumeAsync();
            }
        }

        foreach (var tenant in await TenantDirectory.AllAsync(store, CancellationToken.None))
            await AlertRebuild.RunAsync(store, tenant.Id, CancellationToken.None);
        foreach (var database in store.DatabaseIds())
            await progress.WaitIfAsync(wait, database, cancellation);
        return Done.Value;
    }

    internal static void Declare(StoreOptions store) =>
        store.AddTable("read_models", ["layout text"], "whole_at bigint", "generation uuid");

    /// <summary>Read models hold values by position, so those of another release cannot be read.</summary>
    internal static async Task IfLayoutChangedAsync(IDocumentSession session, CancellationToken cancellation)
    {
        if (await GenerationAsync(session, cancellation) is null)
            await ResetAsync(session, cancellation);
    }

    /// <summary>Another after every reset; null if the read models are another release's.</summary>
    internal static Task<Guid?> GenerationAsync(IQuerySession session, CancellationToken cancellation) =>
        session.ValueAsync<Guid?>($"select generation from {Table} where layout = $1", [Layout], cancellation);

    /// <summary>Half-rebuilt cohorts would give scores that look right and are not, so nothing is shown until they are whole.</summary>
    internal static async Task ThrowIfUnderWayAsync(IQuerySession session, CancellationToken cancellation)
    {
        if (!await session.ValueAsync<bool>(
            $"select whole_at <= {ProjectionProgress.ProjectedSql} from {Table} where layout = $1", [Layout], cancellation))
            throw new RebuildingException();
    }

    private static async Task ResetAsync(IDocumentSession session, CancellationToken cancellation)
    {
        // A batch's first write is its progress. So this waits for one that is committing, and a later one finds its footing gone.
        session.QueueSqlCommand($"lock table {ProjectionProgress.Table} in exclusive mode");
        session.QueueSqlCommand($"delete from {ProjectionProgress.Table} where name = ?", ProjectionProgress.Shard);

        // Not "truncate", which would empty the tables under a reader's snapshot.
        foreach (var table in new[] { TenantRows.Table, EnterpriseRows.Table, MemberRows.Table, CohortRows.Table, Table })
            session.QueueSqlCommand($"delete from {table}");
        session.QueueSqlCommand(
            $"insert into {Table} (layout, whole_at, generation) values (?, {ProjectionProgress.StoredSql}, gen_random_uuid())", Layout);
        await session.SaveChangesAsync(cancellation);
    }
}
