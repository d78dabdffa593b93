using System.Buffers;
using System.Globalization;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Values;

internal enum NumberKind
{
    Blank,
    Number,

    /// <summary>Like <c>1,234</c>: either a little over one, or over a thousand.</summary>
    Ambiguous,
    NotANumber,
}

/// <summary>Amounts as accountants and spreadsheets write them.</summary>
internal static class Numbers
{
    private const int MaxLength = 80;

    public static readonly SearchValues<char> Dashes = SearchValues.Create("-–—−‒‑");

    private static readonly SearchValues<char> Spacers = SearchValues.Create(" \u00A0\u202F\u2009\u2007'’ʼ`");

    /// <summary>The quick way for what nearly every cell is.</summary>
    public static bool TryParseInteger(ReadOnlySpan<char> text, out long value)
    {
        var negative = text is ['-', ..];
        var digits = negative ? text[1..] : text;
        value = 0;
        if (digits.Length is 0 or > 18)
            return false;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiDigit(digit))
                return false;
            value = (value * 10) + (digit - '0');
        }

        value = negative ? -value : value;
        return true;
    }

    /// <summary>The quick way for a number with a decimal point. It leaves those like <c>1.234</c>, which may have thousands.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out decimal value) =>
        AmountsBuilder.TryParsePlain(text, out value) && value.Scale != 3;

    /// <param name="mark">Settles a number that does not show its own decimal mark.</param>
    public static NumberKind Parse(ReadOnlySpan<char> text, DecimalMark? mark, out decimal value) => Parse(text, mark, out value, out _);

    /// <summary>Whether spaces or apostrophes set off its thousands, which shows that commas and points do not.</summary>
    public static bool IsSpaced(ReadOnlySpan<char> text) =>
        Parse(text, null, out var value) == NumberKind.Number && Math.Abs(value) >= 1_000
        && text[text.IndexOfAnyInRange('0', '9')..text.LastIndexOfAnyInRange('0', '9')].ContainsAny(Spacers);

    /// <summary>The decimal mark that a number proves its file to use, if any.</summary>
    public static DecimalMark? MarkShownBy(ReadOnlySpan<char> text) =>
        Parse(text, null, out _, out var shown) == NumberKind.Number ? shown : null;

    private static NumberKind Parse(ReadOnlySpan<char> text, DecimalMark? mark, out decimal value, out DecimalMark? shown)
    {
        (value, shown) = (0, null);
        text = text.Trim();
        var negative = text is ['(', .., ')'];
        text = negative ? text[1..^1].Trim() : text;
        if (text.IsEmpty || NotGiven.IsAmount(text))
            return NumberKind.Blank;
        if (text.Length == 1 && Dashes.Contains(text[0]))
            return NumberKind.Number;
        if (text.Length > MaxLength)
            return NumberKind.NotANumber;

        if (Dashes.Contains(text[0]) || Dashes.Contains(text[^1]))
        {
            text = (Dashes.Contains(text[0]) ? text[1..] : text[..^1]).Trim();
            negative = true;
        }
        else if (text[0] == '+')
        {
            text = text[1..];
        }

        var kind = ParseUnsigned(text, mark, out value, out shown);
        value = negative ? -value : value;
        return kind;
    }

    private static NumberKind ParseUnsigned(ReadOnlySpan<char> text, DecimalMark? mark, out decimal value, out DecimalMark? shown)
    {
        (value, shown) = (0, null);
        var exponent = text.IndexOfAny('e', 'E') is > 0 and var at ? text[at..] : [];
        text = text[..^exponent.Length];

        var point = text.LastIndexOfAny('.', ',');
        if (point >= 0)
        {
            var (own, other) = text[point] == '.' ? (DecimalMark.Point, DecimalMark.Comma) : (DecimalMark.Comma, DecimalMark.Point);
            var couldGroup = point is >= 1 and <= 3 && text.Length == point + 4 && text[0] != '0' && exponent.IsEmpty
                && IsDigits(text[..point]) && IsDigits(text[(point + 1)..]);
            if (couldGroup && mark is null)
                return NumberKind.Ambiguous;
            shown = couldGroup ? mark : text[..point].Contains(text[point]) ? other : own;
            point = shown == own ? point : -1;
        }

        var whole = point < 0 ? text : text[..point];
        var fraction = point < 0 ? [] : text[(point + 1)..];
        if (!IsGrouped(whole) || !IsDigits(fraction))
            return NumberKind.NotANumber;

        Span<char> plain = stackalloc char[MaxLength + 1];
        var length = 0;
        foreach (var digit in whole)
        {
            if (char.IsAsciiDigit(digit))
                plain[length++] = digit;
        }

        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return plain[length..].TryWrite($".{fraction}{exponent}", out var rest) && !exponent.Contains('\0')
            && decimal.TryParse(plain[..(length + rest)], Style, CultureInfo.InvariantCulture, out value)
            ? NumberKind.Number
            : NumberKind.NotANumber;
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>Digits, alone or in threes with one kind of separator: <c>12 34</c> is two numbers, not one.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
            return true;
        if (first is 0 or > 3 || (whole.Length - first) % 4 != 0)
            return false;
        var isMark = whole[first] is '.' or ',';
        for (var i = first; i < whole.Length; i += 4)
        {
            if (!(isMark ? whole[i] == whole[first] : Spacers.Contains(whole[i])) || !IsDigits(whole.Slice(i + 1, 3)))
                return false;
        }

        return true;
    }
}
