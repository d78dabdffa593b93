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
    private const int PlaceBits = 5;
    private const int MostDigits = 17;
    private const ulong DigitsLimit = 100_000_000_000_000_000;

    private PackedAmount(long digits, int places) : this((digits << PlaceBits) | (uint)places)
    {
    }

    public long Digits => Bits >> PlaceBits;

    public int Places => (int)Bits & ((1 << PlaceBits) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryPack(decimal amount, out PackedAmount packed)
    {
        var parts = Unsafe.BitCast<decimal, DecimalParts>(amount);
        var digits = parts.Flags < 0 ? -(long)parts.Low : (long)parts.Low;
        packed = new PackedAmount(digits, (byte)(parts.Flags >> DecimalParts.PlacesShift));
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
        var flags = (Digits < 0 ? int.MinValue : 0) | (Places << DecimalParts.PlacesShift);
        return Unsafe.BitCast<DecimalParts, decimal>(new DecimalParts(flags, 0, (ulong)Math.Abs(Digits)));
    }

    public double ToDouble() => Digits / Numbers.PowerOfTen(Places);

    /// <param name="text">Has room for a sign, 29 digits and a point.</param>
    /// <returns>How many characters were written.</returns>
    public int WriteTo(Span<char> text)
    {
        Digits.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        if (Places == 0)
            return length;

        var point = length - Places;
        var hasWholePart = point > (Digits < 0 ? 1 : 0);
        if (!hasWholePart)
        {
            ToDecimal().TryFormat(text, out length, default, CultureInfo.InvariantCulture);
            return length;
        }

        text[point..length].CopyTo(text[(point + 1)..]);
        text[point] = '.';
        return length + 1;
    }

    /// <summary>A decimal as it lies in memory, which .NET keeps the same as the DECIMAL of Windows.</summary>
    private readonly record struct DecimalParts(int Flags, uint High, ulong Low)
    {
        public const int PlacesShift = 16;
    }
}
