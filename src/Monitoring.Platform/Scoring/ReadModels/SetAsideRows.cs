using System.Data.Common;
using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>The tenants that the projection passes over. Their other read models are out of date, and must not be shown.</summary>
internal static class SetAsideRows
{
    public const string Table = "monitoring.set_aside_tenants";

    private const string Select = $"select since, cause, event_sequence, tenant_id from {Table}";

    public static void Declare(StoreOptions store) =>
        store.AddTable("set_aside_tenants", ["tenant_id text"], "since timestamptz", "cause text", "event_sequence bigint");

    /// <summary>A tenant that was erased meanwhile gets no row, which would set aside the next tenant of that id.</summary>
    public static Task SaveAsync(IQuerySession session, SetAside setAside, CancellationToken cancellation)
    {
        const string Upsert = $"""
            insert into {Table} (tenant_id, since, cause, event_sequence)
            select $1::text, $2, $3, $4::bigint where exists (select from monitoring.mt_streams where tenant_id = $1::text)
            on conflict (tenant_id) do update set cause = excluded.cause, event_sequence = excluded.event_sequence
            """;
        return session.RunAsync(Upsert, [session.TenantId, setAside.Since, setAside.Cause.ToString(), setAside.Event], cancellation);
    }

    public static Task DeleteAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RunAsync($"delete from {Table} where tenant_id = $1", [session.TenantId], cancellation);

    /// <summary>Null if the session's tenant is not set aside.</summary>
    public static async Task<SetAside?> FindAsync(IQuerySession session, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync($"{Select} where tenant_id = $1", [session.TenantId], Read, cancellation);
        return rows.FirstOrDefault();
    }

    /// <summary>All in the session's database, by tenant.</summary>
    public static async Task<Dictionary<string, SetAside>> AllAsync(IQuerySession session, CancellationToken cancellation)
    {
        var rows = await session.RowsAsync(Select, [], row => KeyValuePair.Create(row.GetString(3), Read(row)), cancellation);
        return new(rows);
    }

    public static async Task ThrowIfSetAsideAsync(IQuerySession session, CancellationToken cancellation)
    {
        if (await FindAsync(session, cancellation) is { } setAside)
            throw new TenantSetAsideException(setAside);
    }

    private static SetAside Read(DbDataReader row)
    {
        // A node of a later release may have written a cause that this one does not know.
        var cause = Enum.TryParse<SetAsideCause>(row.GetString(1), out var known) ? known : SetAsideCause.EventFailed;
        return new(row.GetFieldValue<DateTimeOffset>(0), cause, row.OrNull<long?>(2));
    }
}
