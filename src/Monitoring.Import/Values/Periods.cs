using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis;

namespace Monitoring.Import.Values;

/// <param name="Months">The span of the flows, if the words state one: 9 for <c>9 місяців 2024</c>, but none for <c>2024Q3</c>.</param>
internal sealed record WrittenPeriod(Quarter Quarter, int? Months = null);

/// <summary>Periods as people write them, in English and Ukrainian.</summary>
internal static partial class Periods
{
    private const string Ordinal = "(?<n>[1-4]|iv|i{1,3})(?:-?(?:st|nd|rd|th|ий|iй|й|ше|ге|е))?";

    /// <param name="countsDaysFrom1904">The date system of the workbook that it is written in.</param>
    /// <param name="order">That of the other dates in its table.</param>
    public static WrittenPeriod? Parse(ReadOnlySpan<char> written, bool countsDaysFrom1904 = false, DateOrder? order = null)
    {
        if (written.Trim().Length > 60)
            return null;
        written = WithoutZeroFraction(written.ToString());
        if (written.Length == 4 && Numbers.TryParseInteger(written, out var bare))
            return Of((int)bare, 4, 12);

        if (Dates.OfDayCount(written, countsDaysFrom1904) is { } day)
            return new(Quarter.EndingNearest(day));

        if (Quarter.TryParse(written.ToString(), out var quarter))
            return new(quarter);

        // Roman numerals are typed with the Cyrillic і as often as with the Latin one.
        var text = written.ToString().ToLowerInvariant().Replace('і', 'i').SingleSpaced();
        text = Filler().Replace(text, "").Trim();
        if (Dates.QuarterOf(text, order) is { } dated)
            return new(dated);
        if (Year().Matches(text) is not [var year])
            return null;
        var rest = text.Remove(year.Index, year.Length).Trim(" -/._,".ToCharArray());
        return Within(int.Parse(year.Value, CultureInfo.InvariantCulture), rest);
    }

    /// <summary>From a <c>year</c> cell and the cell that says which part of it, if any.</summary>
    public static WrittenPeriod? Parse(string year, string part)
    {
        if (Parse(WithoutZeroFraction(year)) is not { Months: 12 } whole)
            return null;
        part = WithoutZeroFraction(part);
        return Parse(Numeral().IsMatch(part) ? $"q{part} {whole.Quarter.Year}" : $"{part} {whole.Quarter.Year}");
    }

    private static string WithoutZeroFraction(string text) => Codes.WithoutZeroFraction(text.Trim());

    private static WrittenPeriod? Within(int year, string part)
    {
        if (part is "" or "fy" or "y" or "year" or "annual" or "рiк" or "рiчний")
            return Of(year, 4, 12);
        if (QuarterPart().Match(part) is { Success: true } quarter)
            return Of(year, Number(quarter), null);
        if (HalfPart().Match(part) is { Success: true } half)
            return Number(half) <= 2 ? Of(year, Number(half) * 2, 6) : null;
        return MonthsPart().Match(part) is { Success: true } months ? Of(year, Number(months) / 3, Number(months)) : null;
    }

    private static int Number(Match match) => match.Groups["n"].Value switch
    {
        "" or "i" => 1,
        "ii" => 2,
        "iii" => 3,
        "iv" => 4,
        var digits => int.Parse(digits, CultureInfo.InvariantCulture),
    };

    private static WrittenPeriod? Of(int year, int number, int? months) =>
        year is >= Quarter.MinYear and <= Quarter.MaxYear ? new(new Quarter(year, number), months) : null;

    [GeneratedRegex(@"^(?:станом на|за|на|as of|as at|for) |(?<=[0-9]) ?(?:року|рiк|р)\.?(?= |$)")]
    private static partial Regex Filler();

    [GeneratedRegex("(?:19|2[0-9])[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    [GeneratedRegex("^(?:[1-4]|[iіIІ]{1,3}|[iіIІ][vV])$")]
    private static partial Regex Numeral();

    [GeneratedRegex($@"^(?:(?:q|quarter|кв\.?|квартал) ?{Ordinal}|{Ordinal} ?(?:q|quarter|кв|квартал))$")]
    private static partial Regex QuarterPart();

    [GeneratedRegex($"^(?:h(?<n>[12])|(?<n>[12])h|(?:{Ordinal} ?)?(?:пiврiччя|пiвр|half(?:[ -]year)?))$")]
    private static partial Regex HalfPart();

    [GeneratedRegex("^(?<n>3|6|9|12) ?(?:m|months|м|мiс|мiсяцi|мiсяцiв)$")]
    private static partial Regex MonthsPart();
}
