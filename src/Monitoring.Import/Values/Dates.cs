using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis;

namespace Monitoring.Import.Values;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Dates, in lower case and with a Latin i, as <see cref="Periods"/> passes them.</summary>
internal static partial class Dates
{
    /// <summary>How far apart the two days are from which spreadsheets count dates.</summary>
    public const int DaysFrom1900To1904 = 1462;

    private static readonly string[] Months =
    [
        "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
        "сiч", "лют", "бер", "квi", "тра", "чер", "лип", "сер", "вер", "жов", "лис", "гру",
    ];

    /// <summary>The quarter that ends nearest. Null too if day and month could be either way round, and that matters.</summary>
    public static Quarter? QuarterOf(string text, DateOrder? order = null) => Read(text, order, Quarter.EndingNearest);

    /// <summary>Null too if day and month could be either way round.</summary>
    public static DateOnly? DayOf(string text, DateOrder? order = null) => Read(text, order, day => day);

    /// <summary>The order that the dates of one table show, as 12/28/2013 does. Null if none shows it, or they disagree.</summary>
    public static DateOrder? OrderShownBy(IEnumerable<string> texts)
    {
        var shown = new HashSet<DateOrder>();
        foreach (var text in texts.Where(text => text.Length < 60).Select(text => text.Trim().ToLowerInvariant()))
        {
            var canBeDayFirst = DayOf(text, DateOrder.DayFirst) is not null;
            var canBeMonthFirst = DayOf(text, DateOrder.MonthFirst) is not null;
            if (canBeDayFirst != canBeMonthFirst)
                shown.Add(canBeDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst);
        }

        return shown.Count == 1 ? shown.Single() : null;
    }

    /// <summary>A date that lost its format is the spreadsheet's count of days. Null unless that is from 1982 to 2064.</summary>
    public static DateOnly? OfDayCount(ReadOnlySpan<char> text, bool countsFrom1904)
    {
        if (!Numbers.TryParseInteger(text, out var days) || days is < 30_000 or >= 60_000)
            return null;
        return DateOnly.FromDateTime(DateTime.FromOADate(countsFrom1904 ? days + DaysFrom1900To1904 : days));
    }

    /// <summary>1 to 12, by the first three letters in English or Ukrainian; 0 if it is no month.</summary>
    public static int MonthNamed(string word) =>
        word.Length < 3 ? 0 : (Array.IndexOf(Months, word[..3].ToLowerInvariant().Replace('і', 'i')) % 12) + 1;

    /// <summary>A year of two digits, as spreadsheets take it.</summary>
    public static int FullYear(int digits) => digits + (digits < 50 ? 2000 : 1900);

    private static int Number(Match date, string group) => int.Parse(date.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static T? Read<T>(string text, DateOrder? order, Func<DateOnly, T> meaning)
        where T : struct
    {
        if (Date().Match(text) is not { Success: true } date)
            return null;
        var year = date.Groups["yy"].Success ? FullYear(Number(date, "yy")) : Number(date, "y");
        var day = Number(date, "d");
        var month = date.Groups["name"].Success ? MonthNamed(date.Groups["name"].Value) : Number(date, "m");
        DateOnly?[] ways = (date.Groups["slash"].Success ? order : DateOrder.DayFirst) switch
        {
            DateOrder.DayFirst => [Day(year, month, day)],
            DateOrder.MonthFirst => [Day(year, day, month)],
            _ => [Day(year, month, day), Day(year, day, month)],
        };
        return ways.OfType<DateOnly>().Select(meaning).Distinct().ToList() is [var only] ? only : null;
    }

    private static DateOnly? Day(int year, int month, int day) =>
        year is > Quarter.MinYear and <= Quarter.MaxYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    [GeneratedRegex(
        """
        ^(?: (?<y>[0-9]{4}) [-./] (?<m>[0-9]{1,2}) [-./] (?<d>[0-9]{1,2})
           | (?<y>[0-9]{4}) (?<m>[0-9]{2}) (?<d>[0-9]{2})
           | (?<d>[0-9]{1,2}) (?:\.|(?<slash>[-/])) (?<m>[0-9]{1,2}) [-./] (?<y>[0-9]{4})
           | (?<d>[0-9]{1,2}) (?:\.|(?<slash>/)) (?<m>[0-9]{1,2}) [./] (?<yy>[0-9]{2})
           | (?<d>[0-9]{1,2}) - (?<name>\p{L}{3}) - (?<yy>[0-9]{2})
           | ["«]? (?<d>[0-9]{1,2}) ["»]? [ -]? (?<name>\p{L}{3,9}) \.? [ -] (?<y>[0-9]{4})
           | (?<name>\p{L}{3,9}) \.? [ ] (?<d>[0-9]{1,2}) ,? [ ] (?<y>[0-9]{4})
           | (?<name>\p{L}{3}) [ ] (?<d>[0-9]{1,2}) , [ ] (?<yy>[0-9]{2}) )
         (?: [t ] [0-9]{1,2} : [0-9:.]+ (?:[ ]?[ap]m)? (?:z|[-+][0-9:]+)? )? $
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Date();
}
