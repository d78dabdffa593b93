using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace Monitoring.Import.Collecting;

/// <summary>Bytes that readers can seek in, such as a file taken out of an archive: in memory while they are few, else on disk.</summary>
internal sealed class Scratch : IDisposable
{
    private const int InMemory = 1 << 22;

    private Stream store = new MemoryStream();

    public long Length => store.Length;

    /// <summary>Takes in a packed file, unless its start already shows that nothing could read it.</summary>
    /// <param name="inspect">Sees each piece before it is kept.</param>
    public void Fill(Stream source, Action<ReadOnlySpan<byte>> inspect, CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(1 << 17);
        for (int count; (count = source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (count == buffer.Length && Length == 0 && Formats.Of(new(buffer[..FileHead.Size], count)) is null)
                throw Formats.NotKnown();
            inspect(buffer.AsSpan(0, count));
            Write(buffer.AsSpan(0, count));
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (store is MemoryStream memory && memory.Length + bytes.Length > InMemory)
            memory.WriteTo(store = TempFile.Create());
        store.Write(bytes);
    }

    /// <summary>Each stream has a position of its own.</summary>
    public Stream Open()
    {
        store.Flush();
        if (store is MemoryStream memory)
            return new MemoryStream(memory.GetBuffer(), 0, (int)memory.Length, writable: false);
        var borrowed = new SafeFileHandle(((FileStream)store).SafeFileHandle.DangerousGetHandle(), ownsHandle: false);
        return new FileStream(borrowed, FileAccess.Read, 1 << 16) { Position = 0 };
    }

    public void Dispose() => store.Dispose();
}
