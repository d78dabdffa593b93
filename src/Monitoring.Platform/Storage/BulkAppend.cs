using System.Buffers;
using Marten;
using Marten.Events.Daemon.HighWater;
using Npgsql;

namespace Monitoring.Platform.Storage;

/// <summary>
/// Appends to many streams in one SQL statement, where Marten would call a function for each stream and insert row by row.
/// The rows are those that Marten writes, numbered from its sequence in an ordinary transaction, so it is safe beside live appends,
/// which Marten's own bulk insert is not. The caller keeps other writers out of the streams.
/// </summary>
internal sealed class BulkAppend
{
    private const string Insert = $"""
        with streams as (
            insert into {EventStoreSetup.Schema}.mt_streams (tenant_id, id, version)
            select $1, stream, max(version) from unnest($4, $5) as added (stream, version) group by stream
            on conflict (tenant_id, id) do update set version = excluded.version, timestamp = now())
        insert into {EventStoreSetup.Schema}.mt_events
            (seq_id, id, tenant_id, timestamp, causation_id, stream_id, version, type, mt_dotnet_type, data)
        select nextval('{EventStoreSetup.Schema}.mt_events_sequence'), gen_random_uuid(), $1, $2, $3::text, *
        from (select unnest($4), unnest($5), unnest($6), unnest($7), unnest($8)) added
        """;

    private readonly List<(string Stream, long Version, Recorded Event)> rows = [];

    /// <param name="version">The number of events that the stream has.</param>
    public void Add(string stream, long version, IEnumerable<Recorded> events)
    {
        foreach (var added in events)
            rows.Add((stream, ++version, added));
    }

    /// <summary>Within the session's open transaction.</summary>
    public async Task WriteAsync(IDocumentSession session, CancellationToken cancellation)
    {
        if (rows.Count == 0)
            return;
        var options = ((DocumentStore)session.DocumentStore).Options;
        var (all, buffer) = (rows.ToArray(), new ArrayBufferWriter<byte>());
        var names = all.DistinctBy(row => row.Event.GetType())
            .ToDictionary(row => row.Event.GetType(), row => session.Events.BuildEvent(row.Event));
        await session.RunAsync(
            Insert,
            [
                session.TenantId, options.Events.TimeProvider.GetUtcNow(), session.CausationId,
                Array.ConvertAll(all, row => row.Stream), Array.ConvertAll(all, row => row.Version),
                Array.ConvertAll(all, row => names[row.Event.GetType()].EventTypeName),
                Array.ConvertAll(all, row => names[row.Event.GetType()].DotNetTypeName),
                new NpgsqlParameter { DataTypeName = "jsonb[]", Value = Array.ConvertAll(all, row => Utf8Json(row.Event)) },
            ],
            cancellation);
        await session.RunAsync("select pg_notify($1, '')", [PostgresqlListenWakeup.DefaultChannel], cancellation);

        byte[] Utf8Json(Recorded data)
        {
            buffer.ResetWrittenCount();
            options.Serializer().WriteTo(buffer, data);
            return buffer.WrittenSpan.ToArray();
        }
    }
}
