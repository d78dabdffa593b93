using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>The sequence numbers of the last events that a tenant's read models reflect.</summary>
/// <param name="ConfigurationSequence">The last of the tenant's own stream, which holds its scoring configuration.</param>
/// <param name="LastSequence">The last of any kind that changed the read models.</param>
/// <param name="RatesSequence">The last of its exchange rates; 0 if it has none.</param>
internal sealed record TenantPosition(long ConfigurationSequence, long LastSequence, long RatesSequence);

/// <summary>The read model of how far each tenant's other read models have got.</summary>
internal static class TenantRows
{
    public const string Table = "monitoring.scored_tenants";

    public static void Declare(StoreOptions store) =>
        store.AddTable("scored_tenants", ["tenant_id text"], "rules_sequence bigint", "last_sequence bigint", "rates_sequence bigint");

    public static void Save(IDocumentOperations operations, string tenant, TenantPosition position)
    {
        const string Upsert = $"""
            insert into {Table} (tenant_id, rules_sequence, last_sequence, rates_sequence) values (?, ?, ?, ?)
            on conflict (tenant_id) do update set rules_sequence = excluded.rules_sequence, last_sequence = excluded.last_sequence,
                rates_sequence = excluded.rates_sequence
            """;
        operations.QueueSqlCommand(Upsert, tenant, position.ConfigurationSequence, position.LastSequence, position.RatesSequence);
    }

    /// <summary>Null if the projection has not yet seen the tenant's creation.</summary>
    public static async Task<TenantPosition?> FindAsync(IQuerySession session, CancellationToken cancellation)
    {
        const string Query = $"select rules_sequence, last_sequence, coalesce(rates_sequence, 0) from {Table} where tenant_id = $1";
        var rows = await session.RowsAsync(
            Query, [session.TenantId], row => new TenantPosition(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)), cancellation);
        return rows.FirstOrDefault();
    }
}
