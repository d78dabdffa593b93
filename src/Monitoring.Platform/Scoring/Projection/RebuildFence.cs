using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Npgsql;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Rejects a batch's commit if a rebuild replaced the read models since the batch read them. A rebuild on another node deletes the
/// projection's progress too. Marten would then only log a warning and commit, and the events before the batch would never be scored.
/// </summary>
/// <param name="Generation">That of the read models when the batch began.</param>
/// <param name="Projected">The last event that scores reflected when the batch began.</param>
internal sealed record RebuildFence(Guid Generation, long Projected) : ITransactionParticipant
{
    private const string SelectFence =
        $"select generation, {ProjectionProgress.ProjectedSql} from {ReadModelGeneration.Table} where layout = $1";

    /// <summary>The generation must be the same, and this very transaction must be the one that last wrote the progress.</summary>
    private const string IsStillValid = $"""
        select exists (select from {ReadModelGeneration.Table} where generation = $1) and exists (
            select from {ProjectionProgress.Table} where name = '{ProjectionProgress.Shard}' and xmin = pg_current_xact_id()::xid)
        """;

    public static async Task<RebuildFence> ReadAsync(IQuerySession session, CancellationToken cancellation)
    {
        var fences = await session.RowsAsync(
            SelectFence, [ReadModelGeneration.Layout], row => new RebuildFence(row.GetGuid(0), row.GetInt64(1)), cancellation);
        if (fences.Count == 0)
            throw new InvalidOperationException("Another release has taken over the read models. Upgrade this node.");
        return fences[0];
    }

    public async Task BeforeCommitAsync(NpgsqlConnection connection, NpgsqlTransaction transaction, CancellationToken token)
    {
        await using var check = new NpgsqlCommand(IsStillValid, connection, transaction);
        check.Parameters.AddWithValue(Generation);
        if (await check.ExecuteScalarAsync(token) is not true)
            throw new InvalidOperationException("A rebuild has overtaken this batch. It is dropped, and the projection starts again.");
    }
}
