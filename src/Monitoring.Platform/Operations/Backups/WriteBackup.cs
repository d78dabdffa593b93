using System.Data.Common;
using System.IO.Compression;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Operations.Backups.Complete;
using Monitoring.Platform.Tenancy.Tenants;
using Npgsql;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>A tenant's events as they stood at one instant, in their order, streamed while the platform goes on working.</summary>
internal static class WriteBackup
{
    public static PushStreamHttpResult Handle(
        Requires<Can.Administer> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        return TypedResults.Stream(
            body => WriteAsync(store, caller.Tenant, tables: [], body, cancellation),
            contentType: "application/gzip",
            fileDownloadName: $"{caller.Tenant}.backup.gz");
    }

    /// <param name="tables">Those whose rows follow the events.</param>
    public static async Task WriteAsync(
        IDocumentStore store, string tenant, IReadOnlyList<CarriedTable> tables, Stream body, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        await session.BeginSnapshotAsync(cancellation);
        var checkpoint = await session.LoadAsync<ScanCheckpoint>(tenant, cancellation);

        await using var compressed = new GZipStream(body, CompressionLevel.Optimal, leaveOpen: true);
        await using var lines = new StreamWriter(compressed, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        Task WriteLineAsync<T>(T line) => lines.WriteLineAsync(JsonSerializer.Serialize(line, PublicJson.Options));

        await WriteLineAsync(new BackupHeader(BackupHeader.Name, BackupHeader.Current, await session.TenantAsync(cancellation)));
        var count = 0L;
        var events = await ReadEventsAsync(session, after: 0, cancellation);
        while (events.Count > 0)
        {
            foreach (var (sequence, line) in events)
            {
                await WriteLineAsync(line);
                if (sequence == checkpoint?.ScoresSequence)
                    await WriteLineAsync(new BackupLine(Scanned: checkpoint.SettingsVersion));
            }

            count += events.Count;
            events = await ReadEventsAsync(session, after: events[^1].Sequence, cancellation);
        }

        await using var directory = store.PlatformSession();
        foreach (var table in tables)
        {
            var source = table.InDirectory && !session.IsInMain() ? directory : session;
            await using var query = new NpgsqlCommand(table.Query) { Parameters = { new NpgsqlParameter { Value = tenant } } };
            await using var rows = await source.ExecuteReaderAsync(query, cancellation);
            while (await rows.ReadAsync(cancellation))
                await WriteLineAsync(new BackupLine(Table: table.Name, Data: JsonElement.Parse(rows.GetString(0))));
        }

        await WriteLineAsync(new BackupLine(Events: count));
    }

    private static Task<List<(long Sequence, BackupLine Line)>> ReadEventsAsync(
        IQuerySession session, long after, CancellationToken cancellation) =>
        session.RowsAsync(
            """
            select seq_id, stream_id, type, timestamp, data from monitoring.mt_events
            where tenant_id = $1 and seq_id > $2 order by seq_id limit 5000
            """,
            [session.TenantId, after],
            row => (row.GetInt64(0), LineOf(row)),
            cancellation);

    private static BackupLine LineOf(DbDataReader row) => new(
        Stream: row.GetString(1),
        Type: row.GetString(2),
        At: row.GetFieldValue<DateTimeOffset>(3),
        Data: JsonElement.Parse(row.GetString(4)));
}
