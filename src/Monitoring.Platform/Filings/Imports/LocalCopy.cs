using Marten;
using Microsoft.Win32.SafeHandles;
using Monitoring.Import;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>Reads an import's files from a copy on local disk, because the readers need to seek.</summary>
internal static class LocalCopy
{
    private const int BufferBytes = 1 << 16;

    public static async Task<ImportContents> ReadAsync(IQuerySession session, ImportJob job, CancellationToken cancellation)
    {
        await using var copy = OpenTemporaryFile();
        await Uploads.CopyToAsync(session, job.Id, copy, cancellation);
        var files = FilesIn(copy.SafeFileHandle, job.Files);

        // Reading a large file takes long, so it gets a thread of its own and leaves the pool's threads to requests.
        return await Task.Factory.StartNew(
            () => ImportReader.Read(files, job.Options, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    /// <summary>The file's name is deleted at once, so that even a killed process leaves nothing behind.</summary>
    private static FileStream OpenTemporaryFile()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0, FileOptions.DeleteOnClose);
        File.Delete(path);
        return file;
    }

    /// <summary>The uploaded files lie one after another in the copy.</summary>
    private static List<InputFile> FilesIn(SafeFileHandle copy, IEnumerable<UploadedFile> uploaded)
    {
        var files = new List<InputFile>();
        var end = 0L;
        foreach (var file in uploaded)
        {
            var start = end;
            files.Add(new(file.Name, () => new BufferedStream(new Slice(copy, start, file.Bytes), BufferBytes)));
            end += file.Bytes;
        }
        return files;
    }

    /// <summary>A stretch of a file, read as if it were a file of its own.</summary>
    private sealed class Slice(SafeFileHandle file, long start, long length) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            var wanted = (int)Math.Clamp(length - Position, 0, buffer.Length);
            var read = RandomAccess.Read(file, buffer[..wanted], start + Position);
            Position += read;
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            var target = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };
            if (target < 0)
                throw new IOException("The position is before the start of the file.");

            Position = target;
            return target;
        }

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
