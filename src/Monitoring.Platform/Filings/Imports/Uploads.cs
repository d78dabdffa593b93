using System.IO.Compression;
using Marten;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Uploaded files wait in the database, so that any node can finish an import after a crash. They go when it ends, since filings name
/// people.
/// </summary>
internal static class Uploads
{
    private const string Table = "monitoring.upload_chunks";
    private const int ChunkBytes = 1 << 20;

    public static void Declare(StoreOptions store) =>
        store.AddTable(
            "upload_chunks", ["import_id uuid", "position integer"], "tenant_id text", "deflated bytea", "stored_at timestamptz");

    public static Task PrepareAsync(IQuerySession session, CancellationToken cancellation) =>
        session.StoreUncompressedAsync(Table, ["deflated"], cancellation);

    public static void Delete(IDocumentSession session, Guid import) =>
        session.QueueSqlCommand($"delete from {Table} where import_id = ?", import);

    /// <summary>Those whose sender, or whose node, died before the import was recorded.</summary>
    public static Task DeleteAbandonedAsync(IQuerySession session, CancellationToken cancellation) => session.RunAsync(
        $"""
        delete from {Table} where import_id in (
            select import_id from {Table} where import_id not in (select id from monitoring.mt_doc_import)
            group by import_id having max(stored_at) < now() - interval '1 hour')
        """,
        [], cancellation);

    /// <summary>Writes every file of an import, one after another.</summary>
    public static async Task CopyToAsync(IQuerySession session, Guid import, Stream target, CancellationToken cancellation)
    {
        const string Next = $"select deflated from {Table} where import_id = $1 and position = $2";
        for (var position = 0; await session.ValueAsync<byte[]>(Next, [import, position], cancellation) is { } deflated; position++)
        {
            await using var chunk = new DeflateStream(new MemoryStream(deflated), CompressionMode.Decompress);
            await chunk.CopyToAsync(target, cancellation);
        }
    }

    /// <summary>Stores a chunk at a time, each in its own transaction: a slow upload holds neither memory nor a lock.</summary>
    internal sealed class Writer(IQuerySession session, Guid import)
    {
        private readonly byte[] buffer = new byte[ChunkBytes];
        private int position;
        private long total;

        public async Task<UploadedFile> AddAsync(string name, Stream content, CancellationToken cancellation)
        {
            var (before, storing) = (total, Task.CompletedTask);
            try
            {
                while (await content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation) is > 0 and var read)
                {
                    if ((total += read) > UploadLimits.MaxBytes)
                        throw UploadLimits.TooLarge;

                    // While the database takes the chunk before.
                    var deflated = Deflate(buffer.AsSpan(0, read));
                    await storing;
                    storing = session.RunAsync(
                        $"insert into {Table} (import_id, position, tenant_id, deflated, stored_at) values ($1, $2, $3, $4, now())",
                        [import, position++, session.TenantId, deflated], cancellation);
                }
            }
            finally
            {
                await storing;
            }

            return new(name, total - before);
        }

        private static byte[] Deflate(ReadOnlySpan<byte> chunk)
        {
            using var deflated = new MemoryStream();
            using (var deflate = new DeflateStream(deflated, CompressionLevel.Fastest))
                deflate.Write(chunk);
            return deflated.ToArray();
        }
    }
}
