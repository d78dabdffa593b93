using System.Buffers;

namespace Monitoring.Analysis.Cohorts;

/// <summary>Sorts finite doubles. Scoring a cohort sorts every ratio, and comparing values takes over twice as long.</summary>
internal static class RadixSort
{
    /// <summary>Fewer are sorted faster by comparing them.</summary>
    private const int Least = 64;

    private const int Digits = 256;

    public static void Sort(Span<double> values)
    {
        if (values.Length < Least)
        {
            values.Sort();
            return;
        }

        var rented = ArrayPool<double>.Shared.Rent(values.Length);
        var spare = rented.AsSpan(0, values.Length);
        Span<int> counts = stackalloc int[4 * Digits];
        foreach (var value in values)
        {
            var key = KeyOf(value);
            counts[(byte)key]++;
            counts[Digits + (byte)(key >> 8)]++;
            counts[(2 * Digits) + (byte)(key >> 16)]++;
            counts[(3 * Digits) + (byte)(key >> 24)]++;
        }

        Deal(values, spare, 0, counts[..Digits]);
        Deal(spare, values, 8, counts.Slice(Digits, Digits));
        Deal(values, spare, 16, counts.Slice(2 * Digits, Digits));
        Deal(spare, values, 24, counts.Slice(3 * Digits, Digits));
        ArrayPool<double>.Shared.Return(rented);

        // Only values that share their first six digits or so are still in any order.
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] >= values[i - 1])
                continue;

            var key = KeyOf(values[i]);
            var start = i - 1;
            while (start > 0 && KeyOf(values[start - 1]) == key)
                start--;
            while (i + 1 < values.Length && KeyOf(values[i + 1]) == key)
                i++;
            values[start..(i + 1)].Sort();
        }
    }

    /// <summary>Orders by one byte of the key, and otherwise keeps the order.</summary>
    /// <param name="next">How many values have each digit. It becomes the place for the next one that has it.</param>
    private static void Deal(ReadOnlySpan<double> from, Span<double> to, int shift, Span<int> next)
    {
        for (int digit = 0, start = 0; digit < next.Length; digit++)
            (next[digit], start) = (start, start + next[digit]);
        foreach (var value in from)
            to[next[(byte)(KeyOf(value) >> shift)]++] = value;
    }

    /// <summary>The upper half of the bits, turned so that a greater value never has a lesser key.</summary>
    private static uint KeyOf(double value)
    {
        var upper = (int)(BitConverter.DoubleToInt64Bits(value) >> 32);
        return (uint)(upper ^ ((upper >> 31) | int.MinValue));
    }
}
