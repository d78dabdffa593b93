using System.IO.Compression;
using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Uploaded files wait in the database, in compressed chunks, so that any node can finish an import after a crash. They are deleted
/// when the import ends, because statutory filings name people.
/// </summary>
internal static class Uploads
{
    private const string Table = "monitoring.upload_chunks";

    public static void Declare(StoreOptions store) => store.AddTable(
        "upload_chunks", ["import_id uuid", "position integer"], "tenant_id text", "deflated bytea", "stored_at timestamptz");

    /// <summary>The chunks are compressed already, so PostgreSQL need not try again.</summary>
    public static Task PrepareAsync(IQuerySession session, CancellationToken cancellation) =>
        session.StoreUncompressedAsync(Table, ["deflated"], cancellation);

    public static Task InsertChunkAsync(IQuerySession session, Guid import, int position, byte[] deflated, CancellationToken cancellation)
    {
        const string Insert = $"insert into {Table} (import_id, position, tenant_id, deflated, stored_at) values ($1, $2, $3, $4, now())";
        return session.RunAsync(Insert, [import, position, session.TenantId, deflated], cancellation);
    }

    public static void Delete(IDocumentSession session, Guid import) =>
        session.QueueSqlCommand($"delete from {Table} where import_id = ?", import);

    /// <summary>Deletes the uploads whose sender, or whose node, died before the import was recorded.</summary>
    public static Task DeleteAbandonedAsync(IQuerySession session, CancellationToken cancellation)
    {
        const string DeleteAbandoned = $"""
            delete from {Table} where import_id in (
                select import_id from {Table} where import_id not in (select id from monitoring.mt_doc_import)
                group by import_id having max(stored_at) < now() - interval '1 hour')
            """;
        return session.RunAsync(DeleteAbandoned, [], cancellation);
    }

    /// <summary>Writes every file of an import to the target, one after another.</summary>
    public static async Task CopyToAsync(IQuerySession session, Guid import, Stream target, CancellationToken cancellation)
    {
        const string SelectChunk = $"select deflated from {Table} where import_id = $1 and position = $2";
        for (var position = 0; ; position++)
        {
            if (await session.ValueAsync<byte[]>(SelectChunk, [import, position], cancellation) is not { } deflated)
                return;

            await using var chunk = new DeflateStream(new MemoryStream(deflated), CompressionMode.Decompress);
            await chunk.CopyToAsync(target, cancellation);
        }
    }
}
