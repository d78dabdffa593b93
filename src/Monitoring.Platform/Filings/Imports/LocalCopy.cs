using Marten;
using Microsoft.Win32.SafeHandles;
using Monitoring.Import;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>An import's files on local disk while they are read, since readers seek. Even a killed process leaves nothing behind.</summary>
internal static class LocalCopy
{
    public static async Task<ImportContents> ReadAsync(IQuerySession session, ImportJob job, CancellationToken cancellation)
    {
        var path = Path.GetTempFileName();
        await using var copy = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0, FileOptions.DeleteOnClose);
        File.Delete(path);
        await Uploads.CopyToAsync(session, job.Id, copy, cancellation);

        var (files, next, handle) = (new List<InputFile>(), 0L, copy.SafeFileHandle);
        foreach (var file in job.Files)
        {
            var start = next;
            files.Add(new(file.Name, () => new BufferedStream(new Slice(handle, start, file.Bytes), 1 << 16)));
            next += file.Bytes;
        }

        // On a thread of its own: reading a large file would hold one that requests need.
        return await Task.Factory.StartNew(
            () => ImportReader.Read(files, job.Options, cancellation), cancellation, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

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
            var read = RandomAccess.Read(file, buffer[..(int)Math.Clamp(length - Position, 0, buffer.Length)], start + Position);
            Position += read;
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            var target = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };
            return target >= 0 ? Position = target : throw new IOException("The position is before the start of the file.");
        }

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
