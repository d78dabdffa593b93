using System.Globalization;
using System.Runtime.CompilerServices;

namespace Monitoring.Analysis.Statements;

/// <summary>
/// A decimal of up to 17 digits, as nearly every amount is, in half the room. It keeps its decimal places, and is read, written and
/// turned into a double several times faster than a decimal, with the same results.
/// </summary>
/// <param name="Bits">The digits as a signed whole number, and in the last five bits how many of them are decimal places.</param>
internal readonly record struct PackedAmount(long Bits)
{
    /// <summary>A sign, a zero, a point and 28 places.</summary>
    public const int LongestText = 31;

    private const int PlaceBits = 5;
    private const int MostDigits = 17;
    private const ulong DigitsLimit = 100_000_000_000_000_000;

    /// <param name="digits">At most 17.</param>
    public PackedAmount(long digits, int places) : this((digits << PlaceBits) | (uint)places)
    {
    }

    public long Digits => Bits >> PlaceBits;

    public int Places => (int)Bits & ((1 << PlaceBits) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryPack(decimal amount, out PackedAmount packed)
    {
        var parts = Unsafe.BitCast<decimal, DecimalParts>(amount);
        var digits = parts.Flags < 0 ? -(long)parts.Low : (long)parts.Low;
        packed = new PackedAmount(digits, amount.Scale);
        return parts.High == 0 && parts.Low < DigitsLimit;
    }

    /// <summary>Takes only digits, with a minus before them and a point among them.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out PackedAmount packed)
    {
        packed = default;
        var isNegative = text is ['-', ..];
        var unsigned = isNegative ? text[1..] : text;
        if (unsigned.Length is 0 or > MostDigits)
            return false;

        var digits = 0L;
        var places = 0;
        for (var i = 0; i < unsigned.Length; i++)
        {
            if (char.IsAsciiDigit(unsigned[i]))
                digits = (digits * 10) + (unsigned[i] - '0');
            else if (unsigned[i] == '.' && places == 0 && i > 0 && i < unsigned.Length - 1)
                places = unsigned.Length - 1 - i;
            else
                return false;
        }

        packed = new PackedAmount(isNegative ? -digits : digits, places);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public decimal ToDecimal()
    {
        var size = Math.Abs(Digits);
        return new decimal((int)size, (int)(size >> 32), 0, Digits < 0, (byte)Places);
    }

    /// <summary>Multiplies by a whole number, such as a file's unit.</summary>
    /// <returns>False if the factor has decimal places, or the product has too many digits.</returns>
    public bool TryMultiply(PackedAmount factor, out PackedAmount product)
    {
        product = new PackedAmount(Digits * factor.Digits, Places);
        return factor.Places == 0 && Math.Abs((double)Digits * factor.Digits) < DigitsLimit;
    }

    public double ToDouble() => Digits / Numbers.PowerOfTen(Places);

    /// <param name="text">Has room for <see cref="LongestText"/> characters.</param>
    /// <returns>How many characters were written.</returns>
    public int WriteTo(Span<char> text)
    {
        if (Digits < 0)
        {
            text[0] = '-';
            return 1 + new PackedAmount(-Digits, Places).WriteTo(text[1..]);
        }

        Digits.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        if (Places == 0)
            return length;

        // The decimal places move to the right, to make room for the point and for any zeros before them.
        var point = Math.Max(1, length - Places);
        for (var place = 1; place <= Places; place++)
            text[point + Places + 1 - place] = place <= length ? text[length - place] : '0';
        if (length <= Places)
            text[0] = '0';
        text[point] = '.';
        return point + 1 + Places;
    }

    /// <summary>A decimal as it lies in memory, which .NET keeps the same as the DECIMAL of Windows.</summary>
    private readonly record struct DecimalParts(int Flags, uint High, ulong Low);
}
