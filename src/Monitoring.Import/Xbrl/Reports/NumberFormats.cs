using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Import.Xbrl.Facts;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>How a fact's text is written. The inline transformation registries have had several names for each way.</summary>
internal enum NumberFormat
{
    Unknown,

    /// <summary>As XML and JSON write a decimal, with no separators.</summary>
    Plain,
    DotDecimal,
    CommaDecimal,

    /// <summary>With the name of the unit for a decimal mark: <c>5 euro 30</c>.</summary>
    UnitDecimal,
    Dash,

    /// <summary>0, whatever the text says.</summary>
    FixedZero,
    Words,
}

internal static partial class NumberFormats
{
    private const int MaxScale = 20;

    /// <param name="address">The namespace of the format's name.</param>
    public static NumberFormat Named(ReadOnlySpan<char> localName, string? address)
    {
        if (address?.Contains("/inlineXBRL/transformation", StringComparison.Ordinal) != true)
            return NumberFormat.Unknown;
        return localName switch
        {
            "num-dot-decimal" or "num-dot-decimal-apos" or "numdotdecimal" or "numdotdecimalin" or "numcommadot" or "numspacedot" =>
                NumberFormat.DotDecimal,
            "num-comma-decimal" or "num-comma-decimal-apos" or "numcommadecimal" or "numdotcomma" or "numspacecomma" or "numcomma" =>
                NumberFormat.CommaDecimal,
            "num-unit-decimal" or "num-unit-decimal-apos" or "numunitdecimal" or "numunitdecimalin" => NumberFormat.UnitDecimal,
            "zerodash" or "numdash" => NumberFormat.Dash,
            "fixed-zero" => NumberFormat.FixedZero,
            "numwordsen" => NumberFormat.Words,
            _ => NumberFormat.Unknown,
        };
    }

    /// <summary>Null if the text is not a number in that format, or is too large to be an amount.</summary>
    /// <param name="scale">The power of ten that multiplies it.</param>
    public static decimal? Parse(string text, NumberFormat format, int scale = 0)
    {
        if (scale is < -MaxScale or > MaxScale
            || !decimal.TryParse(AsPlain(text, format), NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        var factor = (decimal)Math.Pow(10, scale);
        return Math.Abs((double)number) * (double)factor <= (double)Fact.Limit ? number * factor : null;
    }

    public static int? Integer(string? text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string? AsPlain(string text, NumberFormat format)
    {
        if (format == NumberFormat.FixedZero || Dash().IsMatch(text))
            return "0";

        var compact = Spacing().Replace(text, "");
        return format switch
        {
            NumberFormat.Plain => text,
            NumberFormat.DotDecimal when DotDecimal().IsMatch(compact) => compact.Replace(",", "", StringComparison.Ordinal),
            NumberFormat.CommaDecimal when CommaDecimal().IsMatch(compact) =>
                compact.Replace(".", "", StringComparison.Ordinal).Replace(',', '.'),
            NumberFormat.UnitDecimal when UnitDecimal().Match(compact) is { Success: true } parts =>
                $"{string.Concat(parts.Groups[1].Value.Where(char.IsAsciiDigit))}.{parts.Groups[2].Value.PadLeft(2, '0')}",
            NumberFormat.Words when compact.ToUpperInvariant() is "NO" or "NONE" or "NIL" or "ZERO" => "0",
            _ => null,
        };
    }

    [GeneratedRegex(@"^\s*[\p{Pd}\u2212]\s*$")]
    private static partial Regex Dash();

    [GeneratedRegex(@"[\s\p{Cf}'`\u00B4\u2019\u2032]")]
    private static partial Regex Spacing();

    /// <summary>The last group must have three digits, so that 1,5 under the wrong format is refused, and not taken for 15.</summary>
    [GeneratedRegex(@"^(?:[0-9]*|[0-9]{1,3}(?:,[0-9]{2,3})*,[0-9]{3})(?:\.[0-9]*)?$")]
    private static partial Regex DotDecimal();

    [GeneratedRegex(@"^(?:[0-9]*|[0-9]{1,3}(?:\.[0-9]{3})+)(?:,[0-9]*)?$")]
    private static partial Regex CommaDecimal();

    [GeneratedRegex(@"^([0-9][0-9.,]*)[^0-9.,][^0-9]*(?:([0-9]{1,2})[^0-9]*)?$")]
    private static partial Regex UnitDecimal();
}
