using System.Buffers;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>Splits a stream into lines, and never holds more than one line of the allowed length.</summary>
internal sealed class BoundedLines(Stream source, int maxBytes)
{
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly ArrayBufferWriter<byte> line = new();
    private Memory<byte> unread;

    /// <summary>Reads the next line, without its line break. It is valid until the next call.</summary>
    /// <returns>False at the end of the stream.</returns>
    /// <exception cref="LineTooLongException">The line is longer than allowed.</exception>
    public bool TryRead(out ReadOnlyMemory<byte> next)
    {
        line.ResetWrittenCount();
        var isEnded = false;
        while (!isEnded && Fill())
        {
            var end = unread.Span.IndexOf((byte)'\n');
            isEnded = end >= 0;
            var part = isEnded ? unread[..end] : unread;
            if (line.WrittenCount + part.Length > maxBytes)
                throw new LineTooLongException();
            line.Write(part.Span);
            unread = isEnded ? unread[(end + 1)..] : default;
        }

        next = line.WrittenMemory;
        return isEnded || line.WrittenCount > 0;
    }

    private bool Fill()
    {
        if (unread.IsEmpty)
            unread = buffer.AsMemory(0, source.Read(buffer));
        return !unread.IsEmpty;
    }
}

internal sealed class LineTooLongException : Exception;
