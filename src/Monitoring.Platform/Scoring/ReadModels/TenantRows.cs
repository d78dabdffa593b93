using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <param name="Rules">The sequence number of the last event of the tenant's own stream that its scores reflect.</param>
/// <param name="Last">That of the last event of any kind that changed its read models.</param>
internal sealed record TenantPosition(long Rules, long Last);

/// <summary>The read model of how far each tenant's other read models have got.</summary>
internal static class TenantRows
{
    public const string Table = "monitoring.scored_tenants";

    public static void Declare(StoreOptions store) =>
        store.AddTable("scored_tenants", ["tenant_id text"], "rules_sequence bigint", "last_sequence bigint");

    public static void Save(IDocumentOperations operations, string tenant, TenantPosition mark) => operations.QueueSqlCommand(
        $"""
        insert into {Table} (tenant_id, rules_sequence, last_sequence) values (?, ?, ?)
        on conflict (tenant_id) do update set rules_sequence = excluded.rules_sequence, last_sequence = excluded.last_sequence
        """,
        tenant, mark.Rules, mark.Last);

    public static async Task<TenantPosition?> FindAsync(IQuerySession session, CancellationToken cancellation) => (await session.RowsAsync(
        $"select rules_sequence, last_sequence from {Table} where tenant_id = $1", [session.TenantId],
        row => new TenantPosition(row.GetInt64(0), row.GetInt64(1)), cancellation)).FirstOrDefault();
}
