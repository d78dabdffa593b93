using System.IO.Compression;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>A tenant's events as they stood at one instant, in their order, streamed while the platform goes on working.</summary>
internal static class WriteBackup
{
    public static PushStreamHttpResult Handle(
        Requires<Can.Administer> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        return TypedResults.Stream(body => WriteAsync(store, caller.Tenant, body, cancellation), "application/gzip", $"{caller.Tenant}.backup.gz");
    }

    private static async Task WriteAsync(IDocumentStore store, string tenant, Stream body, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        await session.FreezeAsync(cancellation);
        var mark = await session.LoadAsync<ScanCheckpoint>(tenant, cancellation);

        await using var packed = new GZipStream(body, CompressionLevel.Optimal, leaveOpen: true);
        await using var lines = new StreamWriter(packed, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        Task Write<T>(T line) => lines.WriteLineAsync(JsonSerializer.Serialize(line, PublicJson.Options));

        await Write(new BackupHeader(BackupHeader.Name, BackupHeader.Current, await session.TenantAsync(cancellation)));
        var (count, last) = (0L, 0L);
        while (await NextAsync(session, last, cancellation) is [_, ..] events)
        {
            foreach (var (sequence, line) in events)
            {
                await Write(line);
                if (sequence == mark?.Scores)
                    await Write(new BackupLine(Scanned: mark.SettingsVersion));
            }

            (count, last) = (count + events.Count, events[^1].Sequence);
        }

        await Write(new BackupLine(Events: count));
    }

    private static Task<List<(long Sequence, BackupLine Line)>> NextAsync(
        IQuerySession session, long after, CancellationToken cancellation) =>
        session.RowsAsync(
            """
            select seq_id, stream_id, type, timestamp, data from monitoring.mt_events
            where tenant_id = $1 and seq_id > $2 order by seq_id limit 5000
            """,
            [session.TenantId, after],
            row => (row.GetInt64(0), new BackupLine(
                row.GetString(1), row.GetString(2), row.GetFieldValue<DateTimeOffset>(3), JsonElement.Parse(row.GetString(4)))),
            cancellation);
}
