using System.Globalization;
using System.Text.RegularExpressions;

namespace Monitoring.Import.Values;

/// <summary>Mends codes that a spreadsheet took for numbers or dates.</summary>
internal static partial class Codes
{
    private const int EdrpouLength = 8;

    public static string Edrpou(string code)
    {
        var digits = WithoutZeroFraction(code);
        return digits.Length > 0 && IsDigits(digits) ? digits.PadLeft(EdrpouLength, '0') : code;
    }

    public static string WithoutZeroFraction(string text) =>
        text is [.. var whole, '.' or ',', '0'] ? whole : text is [.. var padded, '.' or ',', '0', '0'] ? padded : text;

    /// <summary>A line code, also as a spreadsheet formats a number: <c>1300.0</c>, <c>1 300</c>. Null if it is not one.</summary>
    public static int? Line(string text)
    {
        var digits = WithoutZeroFraction(text);
        digits = digits is [var first, ' ' or '\u00A0' or '\u202F', _, _, _] ? first + digits[2..] : digits;
        return digits.Length <= 4 && Numbers.TryParseInteger(digits, out var code) && code is >= 10 and < 4000 ? (int)code : null;
    }

    /// <summary>Like <c>1.23E+09</c>, which has lost digits and may now be several enterprises' code.</summary>
    public static bool IsRounded(string code) => code.Contains('+') && Scientific().IsMatch(code);

    /// <summary><c>1.11</c> is 01.11, <c>68,2</c> is 68.20, and <c>10.Лис</c> is 10.11. Anything else stays as written.</summary>
    public static string Sector(string text)
    {
        if (text.Length == 1 && IsDigits(text))
            return "0" + text;
        if (text is [>= '0' and <= '9', >= '0' and <= '9', '.', >= '0' and <= '9', >= '0' and <= '9'])
            return text;
        if (DateOnly.TryParseExact(text, ["yyyy-MM-dd", "dd.MM.yyyy"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
            return FromDate(date);
        if (text.Length > 5 && Numbers.Parse(text, DecimalMark.Point, out var number) == NumberKind.Number && number is >= 1 and < 100
            && Math.Abs(number - Math.Round(number, 2)) < 0.00001m)
        {
            // Binary noise or padding, as in 10.710000000000001.
            return number.ToString("00.00", CultureInfo.InvariantCulture);
        }

        var split = text.AsSpan().IndexOfAny(".,-");
        if (split < 1 || split == text.Length - 1)
            return text;

        var (left, right) = (text[..split], text[(split + 1)..]);
        return (IsPair(left), IsPair(right)) switch
        {
            (true, true) when text[split] != '-' => $"{left.PadLeft(2, '0')}.{right.PadRight(2, '0')}",
            (true, false) when Month(right) is { } month => $"{left.PadLeft(2, '0')}.{month}",
            (false, true) when Month(left) is { } month => $"{month}.{right.PadLeft(2, '0')}",
            _ => text,
        };
    }

    public static string Currency(string text) => text.ToUpperInvariant().TrimEnd('.') switch
    {
        "ГРН" or "ГРИВНЯ" or "₴" or "980" => "UAH",
        "€" or "978" => "EUR",
        "US$" or "840" => "USD",
        var code => code,
    };

    /// <summary>
    /// 10.11 became 10 November, and 10.71 October 1971. Of the classes 01.xx, only 01.11 and 01.12 can be taken for days.
    /// </summary>
    private static string FromDate(DateOnly date) => date.Day > 1 || date is { Month: >= 11, Year: not 2000 }
        ? $"{date.Day:00}.{date.Month:00}"
        : $"{date.Month:00}.{date.Year % 100:00}";

    private static string? Month(string word) => word.Length == 3 && Dates.MonthNamed(word) is > 0 and var month ? $"{month:00}" : null;

    private static bool IsPair(string text) => text.Length <= 2 && IsDigits(text);

    private static bool IsDigits(string text) => !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    [GeneratedRegex(@"^[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+$")]
    private static partial Regex Scientific();
}
