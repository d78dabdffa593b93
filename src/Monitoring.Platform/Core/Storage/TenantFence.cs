using Marten;
using Monitoring.Platform.Core.Api;
using Npgsql;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// Fails a transaction unless its database still lists a given incarnation of a tenant. A transaction that passes holds a shared lock
/// until it ends, and a deletion takes that lock alone to remove the entry. So a write either commits before the erasure, or not at all.
/// </summary>
internal static class TenantFence
{
    private const string Procedure = $"{EventStoreSetup.Schema}.require_tenant";
    private const string DeletedState = "MT404";

    // It does not wait for the lock, because only a deletion can be in its way, and waiting could deadlock with that deletion.
    // A snapshot needs no lock, and a slow download must not hold up a deletion. Tenants of the first release have no incarnation.
    private const string Definition = $"""
        create or replace procedure {Procedure}(tenant text, incarnation uuid) language plpgsql as $body$
        begin
            if current_setting('transaction_read_only') = 'off' then
                if not pg_try_advisory_xact_lock_shared(hashtextextended('incarnation/' || tenant, 0)) then
                    raise 'The tenant is being deleted.' using errcode = '{DeletedState}';
                end if;
            end if;
            perform from {EventStoreSetup.Schema}.mt_doc_tenant
            where id = tenant and coalesce(data ->> 'incarnation', '00000000-0000-0000-0000-000000000000')::uuid = incarnation;
            if not found then
                raise 'The tenant has been deleted.' using errcode = '{DeletedState}';
            end if;
        end
        $body$
        """;

    private const string Call = $"call {Procedure}($1, $2)";

    public static Failure Refusal { get; } = Failure.NotFound("tenant-deleted", "The tenant has been deleted.");

    public static bool IsRefusal(Exception error) => error.GetBaseException() is PostgresException { SqlState: DeletedState };

    public static Task InstallAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RunAsync(Definition, [], cancellation);

    /// <summary>Makes the check a part of the session's next commit.</summary>
    public static void Queue(IDocumentSession session, string tenant, Guid incarnation) =>
        session.QueueSqlCommand($"call {Procedure}(?, ?)", tenant, incarnation);

    /// <summary>The check as a statement to send together with another.</summary>
    public static NpgsqlBatchCommand Statement(string tenant, Guid incarnation) =>
        new(Call) { Parameters = { new() { Value = tenant }, new() { Value = incarnation } } };

    public static async Task CheckAsync(IQuerySession session, string tenant, Guid incarnation, CancellationToken cancellation)
    {
        await using var command = new NpgsqlCommand(Call) { Parameters = { new() { Value = tenant }, new() { Value = incarnation } } };
        await session.ExecuteAsync(command, cancellation);
    }

    /// <summary>Begins a transaction in which to remove the tenant's entry, once every transaction that has passed has ended.</summary>
    public static async Task BeginClosingAsync(IDocumentSession session, string tenant, CancellationToken cancellation)
    {
        await session.BeginWriteAsync(cancellation);
        await session.RunAsync("select pg_advisory_xact_lock(hashtextextended('incarnation/' || $1, 0))", [tenant], cancellation);
    }
}
