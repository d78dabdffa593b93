using System.Runtime.CompilerServices;

namespace Monitoring.Analysis;

/// <summary>Inside the engine a value is a double: NaN is unknown, and an infinity is unbounded.</summary>
public static class Numbers
{
    public const double Unknown = double.NaN;

    public static bool IsKnown(this double value) => !double.IsNaN(value);

    /// <summary>The value as it is compared with a bound: to 9 decimals, so that binary noise never decides a grade.</summary>
    public static double Rounded(this double value) => Math.Round(value, 9);

    public static bool IsAbove(this double value, double bound) => value.Rounded() > bound.Rounded();

    public static bool IsAtLeast(this double value, double bound) => value.Rounded() >= bound.Rounded();

    public static bool IsBelow(this double value, double bound) => value.Rounded() < bound.Rounded();

    public static bool IsAtMost(this double value, double bound) => value.Rounded() <= bound.Rounded();

    public static double? FiniteOrNull(this double value) => double.IsFinite(value) ? value : null;

    public static double OrUnknown(this decimal? amount) => amount.HasValue ? ToDouble(amount.GetValueOrDefault()) : Unknown;

    /// <summary>The cast gives the same, but slowly.</summary>
    internal static double ToDouble(decimal amount) => IsWhole(amount, out var whole) ? whole : (double)amount;

    /// <summary>
    /// Whether it has no decimal places and is below 2⁴⁵, as nearly every amount is. Doubles hold such amounts exactly, and the sum of
    /// any 256 of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool IsWhole(decimal amount, out long whole)
    {
        var bits = default(InlineArray4<int>);
        decimal.GetBits(amount, bits);
        var size = ((long)bits[1] << 32) | (uint)bits[0];
        whole = bits[3] < 0 ? -size : size;
        return bits[2] == 0 && bits[3] << 1 == 0 && (ulong)size < 1L << 45;
    }

    /// <summary>An amount without the noise that adding doubles leaves in its last digits.</summary>
    internal static double WithoutNoise(this double amount) => Math.Abs(amount) switch
    {
        < 1e7 => Math.Round(amount, 7),
        < 1e10 => Math.Round(amount, 4),
        < 1e13 => Math.Round(amount, 2),
        _ => Math.Round(amount),
    };

    /// <summary>To [0, 1]. Unknown stays unknown.</summary>
    internal static double Clamped(this double value) => Math.Clamp(value, 0, 1);

    /// <summary>1 is no change, and a loss that deepens is below 1.</summary>
    public static double Growth(double now, double before) =>
        double.IsFinite(now) && double.IsFinite(before) && before.Rounded() != 0 ? 1 + ((now - before) / Math.Abs(before)) : Unknown;

    /// <inheritdoc cref="Growth(double, double)"/>
    public static double Growth(decimal? now, decimal? before) =>
        before.OrUnknown() is var start && start.Rounded() != 0 ? 1 + ((now - before).OrUnknown() / Math.Abs(start)) : Unknown;
}
