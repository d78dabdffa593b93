using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Import.Printed;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

internal enum RelativePeriod
{
    None,
    Current,

    /// <summary>The same date, or the same span, a year before.</summary>
    Previous,

    /// <summary>The start of the year.</summary>
    Opening,
}

/// <summary>How one sheet writes its dates.</summary>
internal sealed record DateStyle(bool CountsDaysFrom1904 = false, DateOrder? Order = null);

/// <summary>
/// What some words say of a period. A heading of two rows says it in pieces: "Year ended 30 June", and under that "2024".
/// </summary>
internal sealed partial record PeriodWords
{
    /// <summary>Any year will do to read a piece that names none.</summary>
    private const string SomeYear = "2000";

    public Quarter? End { get; init; }

    /// <summary>The day on which it ends, if that is written.</summary>
    public DateOnly? Day { get; init; }

    /// <summary>Whether it is named as one month, such as <c>Mar 2024</c>.</summary>
    public bool IsMonth { get; init; }

    /// <summary>A year alone, which ends wherever the financial year does.</summary>
    public int? Year { get; init; }

    /// <summary>Whether the year is written as <c>2023/24</c>, and so does not end in December.</summary>
    public bool IsSplitYear { get; init; }

    /// <summary>Whether the year is called a financial one, so that <c>Q1 FY25</c> counts from its start.</summary>
    public bool IsFiscalYear { get; init; }

    /// <summary>The end of a piece that names no year, as if it were in <see cref="SomeYear"/>.</summary>
    public PeriodWords? WithinYear { get; init; }

    public int? Months { get; init; }

    public bool IsYearToDate { get; init; }

    public RelativePeriod Relative { get; init; }

    /// <param name="words">In lower case, and with a Latin i.</param>
    /// <returns>Null if they are not about a period.</returns>
    public static PeriodWords? Of(string words, DateStyle dates)
    {
        if (words.Length is 0 or > 100)
            return null;
        if (YearToDate().Match(words) is { Success: true } toDate)
        {
            var rest = words.Remove(toDate.Index, toDate.Length).Trim(' ', ',', '-', '(', ')');
            var period = rest.Length == 0 ? new() : Of(rest, dates);
            return period is null ? null : period with { IsYearToDate = true, IsMonth = false };
        }

        return Dated(words, dates) ?? Undated(words, dates);
    }

    /// <summary>The pieces of one heading together. Null if they contradict each other.</summary>
    public static PeriodWords? Join(IReadOnlyList<PeriodWords> pieces)
    {
        if (pieces.Select(piece => piece.Day).OfType<DateOnly>().Distinct().Count() > 1)
            return null;

        // A date is surer than the name of a financial year or quarter.
        var year = pieces.FirstOrDefault(piece => piece.Year is not null);
        var within = pieces.Select(piece => piece.WithinYear).OfType<PeriodWords>().OrderBy(piece => piece.Day is null).FirstOrDefault();
        var ending = pieces.FirstOrDefault(piece => piece.Day is not null) ?? pieces.FirstOrDefault(piece => piece.End is not null);
        if (ending is null && year is not null && within is not null)
        {
            if (year.IsSplitYear && within.Day is null)
                return null;
            ending = within.In(year.Year!.Value) with { IsFiscalYear = year.IsFiscalYear };
        }

        if (ending is null && within is not null)
            return new() { WithinYear = within, Months = within.Months };

        var isPartOfYear = within is not null || pieces.Any(piece => piece is { End: not null, Day: null });
        var months = pieces.Select(piece => piece.Months).FirstOrDefault(span => span is not null);
        return (ending ?? year ?? new()) with
        {
            Months = months ?? (ending is not null && year is { IsFiscalYear: true } && !isPartOfYear ? 12 : null),
            IsMonth = ending is { IsMonth: true } && months is null,
            IsYearToDate = pieces.Any(piece => piece.IsYearToDate),
            Relative = pieces.Select(piece => piece.Relative).FirstOrDefault(relative => relative != RelativePeriod.None),
        };
    }

    /// <summary>A piece that names no year, in this one.</summary>
    public PeriodWords In(int year)
    {
        var years = year - int.Parse(SomeYear, CultureInfo.InvariantCulture);
        return this with { End = End + (4 * years), Day = Day?.AddYears(years) };
    }

    private static PeriodWords? Dated(string written, DateStyle dates)
    {
        var words = Lead().Replace(written, "");
        words = ShortYear().Replace(words, year => $" {Dates.FullYear(int.Parse(year.Groups["yy"].Value, CultureInfo.InvariantCulture))}")
            .Trim();
        if (WholeYear().Match(words) is { Success: true } whole)
            return OfYear(whole);
        if (EdgeOfYear().Match(words) is { Success: true } edge)
        {
            var end = new Quarter(int.Parse(edge.Groups["year"].Value, CultureInfo.InvariantCulture), 4);
            return new() { End = edge.Groups["start"].Success ? end.YearBefore : end };
        }

        if (Dates.DayOf(words, dates.Order) is { } day)
            return new() { End = Quarter.EndingNearest(day), Day = day };
        if (MonthAndYear().Match(words) is { Success: true } named && LastDayOf(named) is { } last)
            return new() { End = Quarter.EndingNearest(last), Day = last, IsMonth = true };
        if (Periods.Parse(words.Replace("fy", "", StringComparison.Ordinal), dates.CountsDaysFrom1904, dates.Order) is { } period)
        {
            if (int.TryParse(words, CultureInfo.InvariantCulture, out var serial))
                return OfSerial(serial, dates);
            var months = period.Months ?? StatedSpan.Of(period, words)?.Months;
            return new() { End = period.Quarter, Months = months, IsFiscalYear = words.Contains("fy", StringComparison.Ordinal) };
        }

        var spanned = StatedSpan.In(words, out _) ?? StatedSpan.In($"for {words}", out _);
        if (spanned is { End: { } spanEnd, IsWholeQuarters: true })
            return new() { End = spanEnd, Months = spanned.Months };
        if (SpanEnded().Match(words) is { Success: true } ended && Dated(ended.Groups["end"].Value, dates) is { Day: not null } date)
            return date with { Months = MonthsIn(ended), IsMonth = false };
        return null;
    }

    private static PeriodWords? Undated(string words, DateStyle dates)
    {
        if (SpanEnded().Match(words) is { Success: true } ended && ended.Groups["end"].Length == 0)
            return new() { Months = MonthsIn(ended) };
        if (words is "fy" or "annual" or "year" or "full year" or "рiк" or "12m")
            return new() { Months = 12 };
        if (!words.Contains(SomeYear, StringComparison.Ordinal) && Dated($"{words} {SomeYear}", dates) is { End: not null } within)
            return new() { WithinYear = within, Months = within.Months };
        if (words.Any(char.IsDigit))
            return null;
        if (Opening().IsMatch(words))
            return new() { Relative = RelativePeriod.Opening };
        if (Previous().IsMatch(words))
            return new() { Relative = RelativePeriod.Previous };
        return Current().IsMatch(words) ? new() { Relative = RelativePeriod.Current } : null;
    }

    private static PeriodWords? OfYear(Match match)
    {
        var year = int.Parse(match.Groups["year"].Value, CultureInfo.InvariantCulture);
        var next = match.Groups["next"];
        if (next.Success && !(year + 1).ToString(CultureInfo.InvariantCulture).EndsWith(next.Value, StringComparison.Ordinal))
            return Dated($"{year}.{next.Value}", new());
        return new() { Year = next.Success ? year + 1 : year, IsSplitYear = next.Success, IsFiscalYear = match.Groups["fiscal"].Success };
    }

    /// <summary>A date that has lost its format passes for one only at the turn of a month, since an amount could be any other.</summary>
    private static PeriodWords? OfSerial(int serial, DateStyle dates)
    {
        if (serial is < 30_000 or >= 60_000)
            return null;
        var day = DateOnly.FromDateTime(DateTime.FromOADate(dates.CountsDaysFrom1904 ? serial + Dates.DaysFrom1900To1904 : serial));
        return day.Day == 1 || day.AddDays(1).Day == 1 ? new() { End = Quarter.EndingNearest(day), Day = day } : null;
    }

    private static DateOnly? LastDayOf(Match match)
    {
        var year = int.Parse(match.Groups["year"].Value, CultureInfo.InvariantCulture);
        var written = match.Groups["month"].Value;
        var month = char.IsDigit(written[0]) ? int.Parse(written, CultureInfo.InvariantCulture) : Dates.MonthNamed(written);
        return month is >= 1 and <= 12 && year > Quarter.MinYear ? new DateOnly(year, month, DateTime.DaysInMonth(year, month)) : null;
    }

    private static int MonthsIn(Match span) => Array.Find([3, 6, 9, 12], months => span.Groups[$"m{months}"].Success);

    private const string FullYear = "(?<year>(?:19|20)[0-9]{2})";

    private const string MonthName = "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|"
        + "sep(?:t|tember)?|oct(?:ober)?"
        + "|nov(?:ember)?|dec(?:ember)?|(?:сiч|лют|бер|квi|тра|чер|лип|сер|вер|жов|лис|гру)(?:т|ень|ий|езень|тень|вень|пень|"
        + "есень|топад|день)?)";

    [GeneratedRegex(@"\b(?:ytd|year[ -]to[ -]date|з початку року|наростаючим пiдсумком)\b")]
    private static partial Regex YearToDate();

    [GeneratedRegex(@"^(?:станом на|на(?! (?:кiнець|початок))|за(?= [0-9]{4})|as of|as at|at|for the|for) |(?<=[0-9]) ?(?:року|рiк|р)\.?$")]
    private static partial Regex Lead();

    // "June 30" is a day, and "Jun-30" a year.
    [GeneratedRegex(
        $@"(?<=fy|cy|q[1-4]|[1-4]q|h[12]|[12]h|\b(?:[369]|12)m|кв\.?|^{MonthName}\.?(?! (?:28|29|30|31)))"
        + "[ '’-]{0,2}(?<yy>[0-9]{2})(?=$|[/-][0-9]{2}$)")]
    private static partial Regex ShortYear();

    [GeneratedRegex(
        $@"^(?:(?<fiscal>fy|fiscal(?: year)?|year) ?|cy ?)?{FullYear}(?:[.,]0| ?[/–-] ?(?<next>[0-9]{{2}}|[0-9]{{4}}))?(?<fiscal> ?fy)?$")]
    private static partial Regex WholeYear();

    [GeneratedRegex($"^(?:(?<start>(?:на )?початок|start of|beginning of)|(?:на )?кiнець|end of) {FullYear}$")]
    private static partial Regex EdgeOfYear();

    [GeneratedRegex($@"^(?:(?<month>{MonthName}|[0-9]{{1,2}}(?=[./]))\.?[ ./-]+{FullYear}|{FullYear}[./-](?<month>[01][0-9]))$")]
    private static partial Regex MonthAndYear();

    [GeneratedRegex(
        @"^(?:(?:(?<m3>3|three)|(?<m6>6|six)|(?<m9>9|nine)|(?<m12>12|twelve)) months|(?<m3>quarters?|1[34] weeks)"
        + @"|(?<m6>half[ -]years?|2[67] weeks)|(?<m9>(?:39|40) weeks)"
        + @"|(?<m12>(?:fiscal |financial )?years?|5[23] weeks)) end(?:ed|ing)(?: on)? ?(?<end>.*)$")]
    private static partial Regex SpanEnded();

    [GeneratedRegex(@"\b(?:початок|начало|start|beginning|opening)\b")]
    private static partial Regex Opening();

    [GeneratedRegex(
        @"\b(?:попередн|аналог|минул|базов|базисн|предыдущ|прошл)|\b(?:previous|prior|last year|year before|base|comparative|py)\b")]
    private static partial Regex Previous();

    [GeneratedRegex(@"\b(?:кiнець|звiтн|поточн|конец|отчетн)|\b(?:end|closing|current|this|reporting|cy)\b")]
    private static partial Regex Current();
}
