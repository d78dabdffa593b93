using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>
/// Stores a table of doubles in few bytes, and keeps every bit. Most values are unknown, whole, or the same as in the row above, so each
/// gets half a byte that says which, and only then its own bytes. The half-bytes of all values come first.
/// </summary>
/// <remarks>A general compressor takes several times as long as scoring the same members does.</remarks>
internal static class Packing
{
    private const int Unknown = 0;
    private const int AsAbove = 1;
    private const int AnyDouble = 2;

    /// <summary>Plus the number of bytes, from 0 to <see cref="LongestWhole"/>.</summary>
    private const int Whole = 3;

    /// <summary>A whole number of hundreds, as amounts in thousands with one decimal are. Plus the number of bytes, from 1.</summary>
    private const int Hundreds = Whole + LongestWhole;

    private const int LongestWhole = 6;
    private const long WholeLimit = 1L << ((LongestWhole * 8) - 1);

    private static readonly long UnknownBits = BitConverter.DoubleToInt64Bits(double.NaN);

    /// <summary>Gives the values of one row of a table.</summary>
    public delegate Span<double> RowOf(int row);

    public static byte[] Pack(double[] values, int width) =>
        Pack(values.Length / Math.Max(1, width), width, row => values.AsSpan(row * width, width));

    public static byte[] Pack(int rows, int width, RowOf rowOf)
    {
        var kindBytes = KindBytes(rows, width);
        var buffer = ArrayPool<byte>.Shared.Rent(kindBytes + (((rows * width) + 1) * sizeof(double)));
        buffer.AsSpan(0, kindBytes).Clear();

        var end = kindBytes;
        var cell = 0;
        Span<double> above = [];
        for (var row = 0; row < rows; row++)
        {
            var values = rowOf(row);
            for (var column = 0; column < values.Length; column++, cell++)
            {
                var bits = BitConverter.DoubleToInt64Bits(values[column]);
                if (bits == UnknownBits)
                    continue;

                var isAsAbove = column < above.Length && bits == BitConverter.DoubleToInt64Bits(above[column]);
                var kind = isAsAbove ? AsAbove : Write(values[column], buffer, ref end);
                buffer[cell >> 1] |= (byte)(kind << ((cell & 1) * 4));
            }
            above = values;
        }

        var packed = buffer[..end];
        ArrayPool<byte>.Shared.Return(buffer);
        return packed;
    }

    public static double[] Unpack(ReadOnlySpan<byte> packed, int rows, int width)
    {
        var values = GC.AllocateUninitializedArray<double>(rows * width);
        Unpack(packed, rows, width, row => values.AsSpan(row * width, width));
        return values;
    }

    /// <param name="rowOf">Where each row is to go.</param>
    public static void Unpack(ReadOnlySpan<byte> packed, int rows, int width, RowOf rowOf)
    {
        var next = KindBytes(rows, width);
        var cell = 0;
        Span<double> above = [];
        for (var row = 0; row < rows; row++)
        {
            var values = rowOf(row);
            for (var column = 0; column < values.Length; column++, cell++)
            {
                var kind = (packed[cell >> 1] >> ((cell & 1) * 4)) & 0xF;
                values[column] = kind switch
                {
                    Unknown => double.NaN,
                    AsAbove => above[column],
                    AnyDouble => BitConverter.UInt64BitsToDouble(ReadBytes(packed, sizeof(double), ref next)),
                    <= Hundreds => Signed(ReadBytes(packed, kind - Whole, ref next)),
                    _ => Signed(ReadBytes(packed, kind - Hundreds, ref next)) * 100,
                };
            }
            above = values;
        }

        if (next != packed.Length)
            throw new InvalidDataException("Stored scores do not have the layout that they should. Rebuild them.");
    }

    private static int KindBytes(int rows, int width) => ((rows * width) + 1) / 2;

    /// <returns>Its kind.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Write(double value, byte[] buffer, ref int end)
    {
        // Comparing bits keeps -0 from passing for 0.
        var whole = double.ConvertToIntegerNative<long>(value);
        var isWhole = BitConverter.DoubleToInt64Bits(whole) == BitConverter.DoubleToInt64Bits(value);
        if (!isWhole || whole is >= WholeLimit or <= -WholeLimit)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(buffer.AsSpan(end), value);
            end += sizeof(double);
            return AnyDouble;
        }

        var isHundreds = whole != 0 && whole % 100 == 0;
        var number = Unsigned(isHundreds ? whole / 100 : whole);
        var length = (71 - BitOperations.LeadingZeroCount(number)) / 8;
        BinaryPrimitives.WriteUInt64LittleEndian(buffer.AsSpan(end), number);
        end += length;
        return (isHundreds ? Hundreds : Whole) + length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReadBytes(ReadOnlySpan<byte> packed, int length, ref int next)
    {
        var rest = packed[next..];
        next += length;
        if (rest.Length >= sizeof(ulong))
        {
            var eight = BinaryPrimitives.ReadUInt64LittleEndian(rest);
            return length == sizeof(ulong) ? eight : eight & ((1UL << (length * 8)) - 1);
        }

        var number = 0UL;
        for (var i = 0; i < length; i++)
            number |= (ulong)rest[i] << (i * 8);
        return number;
    }

    /// <summary>The sign goes in the lowest bit, so that a small negative number is short too.</summary>
    private static ulong Unsigned(long number) => (ulong)((number << 1) ^ (number >> 63));

    private static long Signed(ulong number) => (long)(number >> 1) ^ -(long)(number & 1);
}
