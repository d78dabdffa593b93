using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Import.Values;

namespace Monitoring.Import.Printed;

/// <summary>The span of the flows, as a title or a caption states it.</summary>
/// <param name="End">Null if the words do not say when it ends.</param>
/// <param name="Months">Null for <c>за ІІІ квартал</c>, which accountants write both for the quarter and for the year to date.</param>
internal sealed partial record StatedSpan(Quarter? End, int? Months)
{
    private const string Day =
        @"(?:[0-9]{1,2}[./][0-9]{1,2}[./][0-9]{4}|[0-9]{4}-[0-9]{2}-[0-9]{2}|[""«]?[0-9]{1,2}[""»]? \p{L}{3,9} [0-9]{4}"
        + @"|\p{L}{3,9} [0-9]{1,2},? [0-9]{4})";

    private const string Month =
        @"(?:сiч|лют|берез|квiт|трав|черв|лип|серп|верес|жовт|листоп|груд|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}{0,6}";

    public bool IsWholeQuarters => Months is null or 3 or 6 or 9 or 12;

    /// <summary>Finds a range of dates or months, or a count of months.</summary>
    /// <param name="rest">The text without those words, whose first date would pass for the period.</param>
    public static StatedSpan? In(string title, out string rest)
    {
        var text = rest = title.ToLowerInvariant().Replace('і', 'i').SingleSpaced();
        var (match, span) = Range().Match(text) is { Success: true } range ? (range, Between(range))
            : MonthRange().Match(text) is { Success: true } months ? (months, OfMonths(months))
            : Count().Match(text) is { Success: true } count ? (count, Counted(count))
            : (Match.Empty, null);
        rest = span?.End is null ? title : text.Remove(match.Index, match.Length);
        return span;
    }

    /// <summary>Null for a date or a bare year, which name no span.</summary>
    public static StatedSpan? Of(WrittenPeriod period, string words) => period.Months is not null
        ? words.Any(char.IsLetter) ? new(period.Quarter, period.Months) : null
        : QuarterWord().IsMatch(words) ? new(period.Quarter, period.Quarter.Number == 1 ? 3 : null) : null;

    private static StatedSpan? Between(Match range)
    {
        if (Dates.DayOf(range.Groups["to"].Value) is not { } to)
            return new(null, 0);
        var written = range.Groups["from"].Value;
        if ((Dates.DayOf(written) ?? Dates.DayOf($"{written} {to.Year}") ?? Dates.DayOf($"{written}.{to.Year}")) is not { } from)
            return new(null, 0);
        return new(Quarter.EndingNearest(to), (int)Math.Round((to.DayNumber - from.DayNumber) / 30.4));
    }

    private static StatedSpan? OfMonths(Match range)
    {
        var (from, to) = (Dates.MonthNamed(range.Groups["from"].Value), Dates.MonthNamed(range.Groups["to"].Value));
        var end = Periods.Parse($"q{(to + 2) / 3} {range.Groups["year"].Value}")?.Quarter;
        return new(end, to % 3 == 0 && from > 0 ? to - from + 1 : 0);
    }

    private static StatedSpan? Counted(Match count)
    {
        int? months = count.Groups["n"].Success ? count.Groups["n"].Value.Aggregate(0, (sum, digit) => (sum * 10) + digit - '0')
            : Array.Find([3, 6, 9, 12], number => count.Groups[$"m{number}"].Success);
        var end = count.Groups["to"].Success ? Dates.QuarterOf(count.Groups["to"].Value)
            : count.Groups["year"].Success ? Periods.Parse($"{months}m {count.Groups["year"].Value}")?.Quarter
            : null;
        return new(end, months);
    }

    [GeneratedRegex("кв|q", RegexOptions.IgnoreCase)]
    private static partial Regex QuarterWord();

    [GeneratedRegex(
        $@"\b(?:з|iз|вiд|за|перiод|from|for|period):? (?<from>{Day}|[0-9]{{1,2}}(?: \p{{L}}{{3,9}}|\.[0-9]{{2}}))(?: ?(?:року|р\.?))?"
        + $" ?(?:по|до|to|through|[-–—]) ?(?<to>{Day})")]
    private static partial Regex Range();

    [GeneratedRegex($@"\b(?:за|for) (?:(?<from>{Month}) ?[-–—] ?)?(?<to>{Month}) (?<year>[0-9]{{4}})\b")]
    private static partial Regex MonthRange();

    [GeneratedRegex(
        @"(?:\b(?:за|for|the|and|та|i) |^)(?:(?:(?<n>[0-9]{1,2})|(?<m3>три|three)|(?<m6>шiсть|six)|(?<m9>дев.?ять|nine)"
        + @"|(?<m12>дванадцять|twelve))[ -]?(?:мiсяц\w+|months?)(?! (?:та|i|and) )(?: period)?(?: (?<year>[0-9]{4})\b)?"
        + @"|(?:(?<m3>квартал|quarter)|(?<m6>пiврiччя|half[ -]year)|(?<m12>рiк|year))(?=,? (?:що|як\w+|end)))"
        + $@"(?:,? (?:(?:що|як\w+) (?:закiнч|заверш)\w+|ended|ending)(?: on)? (?<to>{Day}))?")]
    private static partial Regex Count();
}
