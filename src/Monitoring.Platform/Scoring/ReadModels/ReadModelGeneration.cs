using System.Security.Cryptography;
using System.Text;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Scoring.ReadModels;

public sealed class RebuildingException() : FailureException(new(
    StatusCodes.Status503ServiceUnavailable,
    UserMessage.Of("scores-rebuilding", "Scores are being rebuilt from the events. Try again shortly.")));

/// <summary>
/// Identifies the read models that a database now holds. Dropping them starts a new generation, which the projection then fills from
/// the first event.
/// </summary>
internal static class ReadModelGeneration
{
    public const string Table = "monitoring.read_models";

    /// <summary>Raise this when the projection starts to store something else.</summary>
    private const int Revision = 4;

    /// <summary>A digest of what the read models hold. They store values by position, so another layout cannot be read.</summary>
    public static string Layout { get; } = DigestOf($"{Revision};{new Engine(Policy.Default, "XXX").Layout}");

    /// <summary>The tables that are computed from a tenant's events.</summary>
    public static IReadOnlyList<string> ScoreTables { get; } = [TenantRows.Table, EnterpriseRows.Table, MemberRows.Table, CohortRows.Table];

    /// <summary>The column <c>whole_at</c> is the event that the projection must reach before the read models are complete.</summary>
    public static void Declare(StoreOptions store) =>
        store.AddTable("read_models", ["layout text"], "whole_at bigint", "generation uuid");

    /// <summary>Null if the read models are those of a release with another layout.</summary>
    public static Task<Guid?> FindAsync(IQuerySession session, CancellationToken cancellation) =>
        session.ValueAsync<Guid?>($"select generation from {Table} where layout = $1", [Layout], cancellation);

    public static async Task ResetIfLayoutChangedAsync(IDocumentSession session, CancellationToken cancellation)
    {
        if (await FindAsync(session, cancellation) is null)
            await ResetAsync(session, cancellation);
    }

    /// <summary>A half-rebuilt cohort would give scores that look right and are wrong, so none is shown until all are rebuilt.</summary>
    public static async Task ThrowIfRebuildingAsync(IQuerySession session, CancellationToken cancellation)
    {
        const string IsComplete = $"select whole_at <= {ProjectionProgress.ProjectedSql} from {Table} where layout = $1";
        if (!await session.ValueAsync<bool>(IsComplete, [Layout], cancellation))
            throw new RebuildingException();
    }

    /// <summary>Drops the read models and the projection's progress, and starts a new generation, which tries every tenant again.</summary>
    public static async Task ResetAsync(IDocumentSession session, CancellationToken cancellation)
    {
        // A batch writes its progress first. So this lock waits for a batch that is committing, and RebuildFence rejects any later one.
        session.QueueSqlCommand($"lock table {ProjectionProgress.Table} in exclusive mode");
        session.QueueSqlCommand($"delete from {ProjectionProgress.Table} where name = ?", ProjectionProgress.Shard);

        // "truncate" would be faster, but it would empty the tables under a reader's snapshot.
        foreach (var table in ScoreTables.Concat([SetAsideRows.Table, Table]))
            session.QueueSqlCommand($"delete from {table}");

        session.QueueSqlCommand(
            $"insert into {Table} (layout, whole_at, generation) values (?, {EventStoreSetup.LastSequenceSql}, gen_random_uuid())",
            Layout);
        await session.SaveChangesAsync(cancellation);
    }

    private static string DigestOf(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
