using System.Buffers;
using JasperFx.Events;
using Marten;
using Marten.Events.Daemon.HighWater;
using Npgsql;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// Appends to many streams in one SQL statement, where Marten would call a function for each stream and insert row by row.
/// The rows are those that Marten writes, numbered from its sequence in an ordinary transaction, so it is safe beside live appends,
/// which Marten's own bulk insert is not.
/// </summary>
internal sealed class BulkAppend(IDocumentStore store)
{
    private const string Schema = EventStoreSetup.Schema;

    private const string Insert = $"""
        with streams as (
            insert into {Schema}.mt_streams (tenant_id, id, version)
            select $1, stream, max(version) from unnest($4, $5) as added (stream, version) group by stream
            on conflict (tenant_id, id) do update set version = excluded.version, timestamp = now())
        insert into {Schema}.mt_events (seq_id, id, tenant_id, timestamp, causation_id, stream_id, version, type, mt_dotnet_type, data)
        select nextval('{Schema}.mt_events_sequence'), gen_random_uuid(), $1, $2, $3::text, *
        from (select unnest($4), unnest($5), unnest($6), unnest($7), unnest($8)) added
        """;

    private const string AnyMoved = $"""
        select exists (select from unnest($2, $3) as seen (id, version), lateral (
            select version from {Schema}.mt_streams where tenant_id = $1 and id = seen.id offset 0) found
            where found.version <> seen.version)
        """;

    private readonly StoreOptions options = ((DocumentStore)store).Options;
    private readonly ArrayBufferWriter<byte> json = new();
    private readonly Dictionary<string, long> seen = [];
    private readonly List<(string Stream, long Version, IEventType Type, byte[] Json)> rows = [];

    /// <summary>Once for each stream.</summary>
    /// <param name="version">The number of events that the stream had when these were decided on.</param>
    public void Add(string stream, long version, IEnumerable<Recorded> events)
    {
        seen.Add(stream, version);
        foreach (var added in events)
        {
            json.ResetWrittenCount();
            options.Serializer().WriteTo(json, added);
            rows.Add((stream, ++version, ((IEventRegistry)options.Events).EventMappingFor(added.GetType()), json.WrittenSpan.ToArray()));
        }
    }

    /// <summary>Whether any of the streams has had an event since it was decided on.</summary>
    public Task<bool> IsOutdatedAsync(IQuerySession session, CancellationToken cancellation) =>
        session.ValueAsync<bool>(AnyMoved, [session.TenantId, seen.Keys.ToArray(), seen.Values.ToArray()], cancellation);

    /// <summary>Within the session's open transaction, which must keep other writers out of the streams.</summary>
    public async Task WriteAsync(IDocumentSession session, CancellationToken cancellation)
    {
        if (rows.Count == 0)
            return;
        var all = rows.ToArray();
        await session.RunAsync(
            Insert,
            [
                session.TenantId, options.Events.TimeProvider.GetUtcNow(), session.CausationId,
                Array.ConvertAll(all, row => row.Stream), Array.ConvertAll(all, row => row.Version),
                Array.ConvertAll(all, row => row.Type.EventTypeName), Array.ConvertAll(all, row => row.Type.DotNetTypeName),
                new NpgsqlParameter { DataTypeName = "jsonb[]", Value = Array.ConvertAll(all, row => row.Json) },
            ],
            cancellation);
        await session.RunAsync("select pg_notify($1, '')", [PostgresqlListenWakeup.DefaultChannel], cancellation);
    }
}
