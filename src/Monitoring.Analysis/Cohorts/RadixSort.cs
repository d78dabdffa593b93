using System.Buffers;

namespace Monitoring.Analysis.Cohorts;

/// <summary>Sorts finite doubles. Scoring a cohort sorts every ratio, and comparing values takes over twice as long.</summary>
internal static class RadixSort
{
    /// <summary>Fewer are sorted faster by comparing them.</summary>
    private const int Least = 64;

    public static void Sort(Span<double> values)
    {
        if (values.Length < Least)
        {
            values.Sort();
            return;
        }

        var rented = ArrayPool<double>.Shared.Rent(values.Length);
        var spare = rented.AsSpan(0, values.Length);
        Deal(values, spare, 0);
        Deal(spare, values, 8);
        Deal(values, spare, 16);
        Deal(spare, values, 24);
        ArrayPool<double>.Shared.Return(rented);

        // Only values that share their first six digits or so are still in any order.
        for (int start = 0, end = 1; end <= values.Length; end++)
        {
            if (end < values.Length && KeyOf(values[end]) == KeyOf(values[start]))
                continue;
            if (end - start > 1)
                values[start..end].Sort();
            start = end;
        }
    }

    /// <summary>Orders by one byte of the key, and otherwise keeps the order.</summary>
    private static void Deal(ReadOnlySpan<double> from, Span<double> to, int shift)
    {
        Span<int> next = stackalloc int[256];
        foreach (var value in from)
            next[(byte)(KeyOf(value) >> shift)]++;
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
