using System.Buffers.Binary;
using System.IO.Compression;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Containers;

/// <summary>A <c>.gz</c> of any other format.</summary>
internal static class Gzip
{
    /// <summary>A gzip file does not state its size, so past this much it is estimated from the rate so far.</summary>
    private const long EstimateAfter = 128 << 20;

    public static Format Format { get; } = new(head => head.StartsWith([0x1F, 0x8B]), Read);

    private static void Read(InputFile file, Intake intake)
    {
        using var unpacked = new Scratch();
        using (var packed = file.Open())
        using (var gzip = new GZipStream(packed, CompressionMode.Decompress))
        {
            unpacked.Fill(gzip, piece =>
            {
                intake.CountUnpacked(piece.Length);
                if (unpacked.Length > EstimateAfter
                    && (double)unpacked.Length / packed.Position * packed.Length > intake.Limits.UnpackedBytes)
                    throw Limits.TooMuchUnpacked();
            }, intake.Cancellation);
            if (!IsWhole(packed, unpacked.Length, intake.Cancellation))
                throw new InvalidDataException();
        }

        Formats.Read(file with { Open = unpacked.Open, Depth = file.Depth + 1 }, intake);
    }

    /// <summary>
    /// <see cref="GZipStream"/> takes a file that was cut short for a whole one. A whole one ends with its unpacked length, or,
    /// if several were strung together, with that of the last.
    /// </summary>
    private static bool IsWhole(Stream packed, long length, CancellationToken cancellation)
    {
        const int Smallest = 18;
        if (packed.Length < Smallest)
            return false;
        Span<byte> trailer = stackalloc byte[4];
        packed.Seek(-trailer.Length, SeekOrigin.End);
        packed.ReadExactly(trailer);
        return BinaryPrimitives.ReadUInt32LittleEndian(trailer) == (uint)length
            || EndsBeforeAppendedBytes(packed, length, cancellation);
    }

    /// <summary>Appends a member of one byte: it comes out intact only if everything before it had ended.</summary>
    private static bool EndsBeforeAppendedBytes(Stream packed, long length, CancellationToken cancellation)
    {
        using var extended = TempFile.Create();
        packed.Position = 0;
        packed.CopyTo(extended);
        using (var member = new GZipStream(extended, CompressionLevel.Fastest, leaveOpen: true))
            member.WriteByte(1);
        extended.Position = 0;

        using var gzip = new GZipStream(GuardedStream.Cancellable(extended, cancellation), CompressionMode.Decompress);
        var (buffer, total, last) = (new byte[1 << 16], 0L, 0);
        for (int count; (count = gzip.Read(buffer)) > 0; total += count)
            last = buffer[count - 1];
        return total == length + 1 && last == 1;
    }
}
