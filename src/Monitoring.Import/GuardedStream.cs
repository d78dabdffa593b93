namespace Monitoring.Import;

/// <summary>Reads another stream, and tells a guard of each read. The guard can throw, and so stop a parser that is not ours.</summary>
/// <param name="afterRead">Gets the number of bytes that were read.</param>
internal sealed class GuardedStream(Stream inner, Action<int> afterRead) : Stream
{
    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => false;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public static Stream Cancellable(Stream inner, CancellationToken cancellation) =>
        new GuardedStream(inner, _ => cancellation.ThrowIfCancellationRequested());

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        afterRead(count);
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
