using System.Buffers;
using JasperFx.Events;
using Marten;
using Marten.Events.Daemon.HighWater;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// Appends to many streams with one <c>copy</c>, where Marten would call a function for each stream and insert row by row. The rows are
/// numbered from Marten's sequence in an ordinary transaction, so it is safe beside live appends, which Marten's own bulk insert is not.
/// They lack only the name of the .NET type, which is a seventh of a statement's row, and which Marten does not need.
/// </summary>
internal sealed class BulkAppend(IDocumentStore store)
{
    private const string Schema = EventStoreSetup.Schema;

    private const int BytesBesideData = 200;

    private const string MoveStreams = $"""
        insert into {Schema}.mt_streams (tenant_id, id, version) select $1, * from unnest($2, $3)
        on conflict (tenant_id, id) do update set version = excluded.version, timestamp = now()
        """;

    private const string TakeNumbers = $"select array(select nextval('{Schema}.mt_events_sequence') from generate_series(1, $1))";

    private const string AnyMoved = $"""
        select exists (select from unnest($2, $3) as seen (id, version), lateral (
            select version from {Schema}.mt_streams where tenant_id = $1 and id = seen.id offset 0) found
            where found.version <> seen.version)
        """;

    private readonly StoreOptions options = ((DocumentStore)store).Options;
    private readonly ArrayBufferWriter<byte> json = new();
    private readonly Dictionary<string, long> seen = [];
    private readonly Dictionary<string, long> newVersions = [];
    private readonly List<Row> rows = [];
    private long[] numbers = [];
    private DateTimeOffset writtenAt;

    /// <summary>Once for each stream.</summary>
    /// <param name="version">The number of events that the stream had when these were decided on.</param>
    public void Add(string stream, long version, IEnumerable<Recorded> events)
    {
        seen.Add(stream, version);
        foreach (var added in events)
        {
            var start = json.WrittenCount;
            options.Serializer().WriteTo(json, added);
            var type = ((IEventRegistry)options.Events).EventMappingFor(added.GetType());
            rows.Add(new Row(NewId(), stream, ++version, type, added, start..json.WrittenCount));
            newVersions[stream] = version;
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
        await session.RunAsync(MoveStreams, [session.TenantId, newVersions.Keys.ToArray(), newVersions.Values.ToArray()], cancellation);
        numbers = await session.ValueAsync<long[]>(TakeNumbers, [rows.Count], cancellation) ?? [];
        writtenAt = options.Events.TimeProvider.GetUtcNow();

        var copy = new CopyRows(json.WrittenCount + (rows.Count * BytesBesideData));
        foreach (var (row, number) in rows.Zip(numbers))
        {
            copy.StartRow(columns: 9);
            copy.Add(number);
            copy.Add(row.Id);
            copy.Add(session.TenantId);
            copy.Add(writtenAt);
            copy.Add(session.CausationId);
            copy.Add(row.Stream);
            copy.Add(row.Version);
            copy.Add(row.Type.EventTypeName);
            copy.AddJsonb(json.WrittenSpan[row.Json]);
        }
        await copy.SendAsync(
            session, $"{Schema}.mt_events", "seq_id, id, tenant_id, timestamp, causation_id, stream_id, version, type, data", cancellation);
        await session.RunAsync("select pg_notify($1, '')", [PostgresqlListenWakeup.DefaultChannel], cancellation);
    }

    /// <summary>The events that have been written, in their order, as reading them would give them.</summary>
    public IEnumerable<IEvent> Written() => rows.Zip(numbers, (row, number) =>
    {
        var recorded = row.Type.Wrap(row.Data);
        recorded.Id = row.Id;
        recorded.Sequence = number;
        recorded.StreamKey = row.Stream;
        recorded.Version = row.Version;
        recorded.Timestamp = writtenAt;
        return recorded;
    });

    /// <summary>An event's id is no secret, and <see cref="Guid.NewGuid"/> would ask the system for each.</summary>
    private static Guid NewId()
    {
        Span<byte> bytes = stackalloc byte[16];
        Random.Shared.NextBytes(bytes);
        return new Guid(bytes);
    }

    /// <param name="Json">Where its data is in the buffer.</param>
    private readonly record struct Row(Guid Id, string Stream, long Version, IEventType Type, Recorded Data, Range Json);
}
