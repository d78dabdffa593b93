using System.IO.Compression;
using Marten;
using Monitoring.Platform.Core.Files;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>Stores an upload a chunk at a time, each in its own transaction, so a slow upload holds neither memory nor a lock.</summary>
internal sealed class UploadWriter(IQuerySession session, Guid import)
{
    private const int ChunkBytes = 1 << 20;

    private readonly byte[] buffer = new byte[ChunkBytes];
    private int nextPosition;
    private long totalBytes;

    public async Task<UploadedFile> AddAsync(string name, Stream content, CancellationToken cancellation)
    {
        var bytesBefore = totalBytes;
        var previousInsert = Task.CompletedTask;
        try
        {
            while (true)
            {
                var read = await content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation);
                if (read == 0)
                    break;

                totalBytes += read;
                if (totalBytes > UploadLimits.MaxBytes)
                    throw UploadLimits.TooLarge;

                // This chunk is compressed while the database is still taking the one before it.
                var deflated = Deflate(buffer.AsSpan(0, read));
                await previousInsert;
                previousInsert = Uploads.InsertChunkAsync(session, import, nextPosition++, deflated, cancellation);
            }
        }
        finally
        {
            await previousInsert;
        }
        return new(name, totalBytes - bytesBefore);
    }

    private static byte[] Deflate(ReadOnlySpan<byte> chunk)
    {
        using var deflated = new MemoryStream();
        using (var deflate = new DeflateStream(deflated, CompressionLevel.Fastest))
            deflate.Write(chunk);
        return deflated.ToArray();
    }
}
