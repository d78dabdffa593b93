using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis;

namespace Monitoring.Import.Values;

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
    public static Quarter? QuarterOf(string text) => Read(text, Quarter.EndingNearest);

    /// <summary>Null too if day and month could be either way round.</summary>
    public static DateOnly? DayOf(string text) => Read(text, day => day);

    /// <summary>1 to 12, by the first three letters in English or Ukrainian; 0 if it is no month.</summary>
    public static int MonthNamed(string word) =>
        word.Length < 3 ? 0 : (Array.IndexOf(Months, word[..3].ToLowerInvariant().Replace('і', 'i')) % 12) + 1;

    private static int Number(Match date, string group) => int.Parse(date.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static T? Read<T>(string text, Func<DateOnly, T> meaning)
        where T : struct
    {
        if (Date().Match(text) is not { Success: true } date)
            return null;
        var (year, day) = (Number(date, "y"), Number(date, "d"));
        var month = date.Groups["name"].Success ? MonthNamed(date.Groups["name"].Value) : Number(date, "m");
        DateOnly?[] ways = [Day(year, month, day), date.Groups["slash"].Success ? Day(year, day, month) : null];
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
           | ["«]? (?<d>[0-9]{1,2}) ["»]? [ -]? (?<name>\p{L}{3,9}) \.? [ -] (?<y>[0-9]{4})
           | (?<name>\p{L}{3,9}) \.? [ ] (?<d>[0-9]{1,2}) ,? [ ] (?<y>[0-9]{4}) )
         (?: [t ] [0-9]{1,2} : [0-9:.]+ (?:[ ]?[ap]m)? (?:z|[-+][0-9:]+)? )? $
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Date();
}
