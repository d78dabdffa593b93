using System.Runtime.CompilerServices;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis;

/// <summary>Inside the engine a value is a double: NaN is unknown, and an infinity is unbounded.</summary>
public static class Numbers
{
    public const double Unknown = double.NaN;

    private static readonly double[] PowersOfTen =
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
        1e23, 1e24, 1e25, 1e26, 1e27, 1e28,
    ];

    public static bool IsKnown(this double value) => !double.IsNaN(value);

    /// <summary>The value as it is compared with a bound: to 9 decimals, so that binary noise never decides a grade.</summary>
    /// <remarks>It is what <c>Math.Round(value, 9)</c> does, in a form that is inlined.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Rounded(this double value) => Math.Abs(value) < 1e16 ? Math.Round(value * 1e9) / 1e9 : value;

    public static bool IsAbove(this double value, double bound) => value.Rounded() > bound.Rounded();

    public static bool IsAtLeast(this double value, double bound) => value.Rounded() >= bound.Rounded();

    public static bool IsBelow(this double value, double bound) => value.Rounded() < bound.Rounded();

    public static bool IsAtMost(this double value, double bound) => value.Rounded() <= bound.Rounded();

    public static double? FiniteOrNull(this double value) => double.IsFinite(value) ? value : null;

    public static double OrUnknown(this decimal? amount) => amount.HasValue ? ToDouble(amount.GetValueOrDefault()) : Unknown;

    /// <summary>The cast gives the same, but slowly.</summary>
    internal static double ToDouble(decimal amount) => PackedAmount.TryPack(amount, out var packed) ? packed.ToDouble() : (double)amount;

    /// <param name="exponent">From 0 to 28, as a decimal's places are.</param>
    internal static double PowerOfTen(int exponent) => PowersOfTen[exponent];

    /// <summary>An amount without the noise that adding doubles leaves in its last digits.</summary>
    internal static double WithoutNoise(this double amount) => Math.Abs(amount) switch
    {
        < 1e7 => Math.Round(amount, 7),
        < 1e10 => Math.Round(amount, 4),
        < 1e13 => Math.Round(amount, 2),
        _ => Math.Round(amount),
    };

    /// <summary>To [0, 1]. Unknown stays unknown.</summary>
    internal static double Clamped(this double value) => Math.Min(Math.Max(value, 0), 1);

    /// <summary>1 is no change, and a loss that deepens is below 1.</summary>
    public static double Growth(double now, double before) =>
        double.IsFinite(now) && double.IsFinite(before) && before.Rounded() != 0 ? 1 + ((now - before) / Math.Abs(before)) : Unknown;

    /// <inheritdoc cref="Growth(double, double)"/>
    public static double Growth(decimal? now, decimal? before) =>
        before.OrUnknown() is var start && start.Rounded() != 0 ? 1 + ((now - before).OrUnknown() / Math.Abs(start)) : Unknown;
}
