using Microsoft.Win32.SafeHandles;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Containers;

/// <summary>A file taken out of an archive, so that readers can seek in it: in memory if it is small, else on disk.</summary>
internal sealed class Unpacked : IDisposable
{
    private const int InMemory = 1 << 22;

    private Stream store = new MemoryStream();

    public long Length => store.Length;

    public static UnreadableFileException TooLarge() => new("too-large", "The import unpacks to more than 10 GB. Send it in parts.");

    /// <param name="inspect">Sees each piece before it is kept.</param>
    public void Fill(Stream source, Intake intake, Action<ReadOnlySpan<byte>>? inspect = null)
    {
        var buffer = System.Buffers.ArrayPool<byte>.Shared.Rent(1 << 17);
        for (int count; (count = source.Read(buffer)) > 0;)
        {
            intake.Cancellation.ThrowIfCancellationRequested();
            if ((intake.Unpacked += count) > intake.Limits.UnpackedBytes)
                throw TooLarge();
            inspect?.Invoke(buffer.AsSpan(0, count));
            if (store is MemoryStream memory && memory.Length + count > InMemory)
                memory.WriteTo(store = TempFile.Create());
            store.Write(buffer, 0, count);
        }

        System.Buffers.ArrayPool<byte>.Shared.Return(buffer);
        store.Flush();
    }

    public Stream Open() => store is MemoryStream memory
        ? new MemoryStream(memory.GetBuffer(), 0, (int)memory.Length, writable: false)
        : new FileStream(new SafeFileHandle(((FileStream)store).SafeFileHandle.DangerousGetHandle(), ownsHandle: false), FileAccess.Read)
        {
            Position = 0,
        };

    public void Dispose() => store.Dispose();
}
