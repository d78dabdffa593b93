using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Npgsql;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// The read models that a batch was computed on. The batch commits only if they still stand, and it is the one that moves the progress:
/// a rebuild on another node may have dropped both meanwhile, and of a progress that was not there to move Marten only warns.
/// </summary>
internal sealed record RebuildFence(Guid Generation, long Projected) : ITransactionParticipant
{
    private const string Holds = $"""
        select exists (select from {ReadModelGeneration.Table} where generation = $1) and exists (
            select from {ProjectionProgress.Table} where name = '{ProjectionProgress.Shard}' and xmin = pg_current_xact_id()::xid)
        """;

    public static async Task<RebuildFence> ReadAsync(IQuerySession session, CancellationToken cancellation) => (await session.RowsAsync(
        $"select generation, {ProjectionProgress.ProjectedSql} from {ReadModelGeneration.Table} where layout = $1", [ReadModelGeneration.Layout],
        row => new RebuildFence(row.GetGuid(0), row.GetInt64(1)), cancellation)).FirstOrDefault()
        ?? throw new InvalidOperationException("Another release has taken over the read models. Upgrade this node.");

    public async Task BeforeCommitAsync(NpgsqlConnection connection, NpgsqlTransaction transaction, CancellationToken token)
    {
        await using var check = new NpgsqlCommand(Holds, connection, transaction) { Parameters = { new() { Value = Generation } } };
        if (await check.ExecuteScalarAsync(token) is not true)
            throw new InvalidOperationException("A rebuild has overtaken this batch. It is dropped, and the projection starts again.");
    }
}
