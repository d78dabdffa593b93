using System.Buffers.Binary;

namespace Monitoring.Import;

/// <summary>Reads the fields of a binary file. A field that lies past the end means that the file is damaged.</summary>
internal static class LittleEndian
{
    public static ReadOnlySpan<byte> BytesAt(this ReadOnlySpan<byte> bytes, int offset, int length) =>
        offset >= 0 && length >= 0 && length <= bytes.Length - offset ? bytes.Slice(offset, length) : throw new InvalidDataException();

    public static int ByteAt(this ReadOnlySpan<byte> bytes, int offset) => bytes.BytesAt(offset, 1)[0];

    public static int UInt16At(this ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt16LittleEndian(bytes.BytesAt(offset, sizeof(ushort)));

    public static int Int32At(this ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes.BytesAt(offset, sizeof(int)));

    public static double DoubleAt(this ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadDoubleLittleEndian(bytes.BytesAt(offset, sizeof(double)));
}
