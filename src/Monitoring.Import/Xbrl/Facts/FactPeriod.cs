using System.Globalization;
using Monitoring.Analysis;

namespace Monitoring.Import.Xbrl.Facts;

/// <summary>The date of a balance, or the first and last days of a flow.</summary>
internal readonly record struct FactPeriod(DateOnly? Start, DateOnly End)
{
    private const double DaysInQuarter = 365.25 / 4;

    /// <summary>Lets in quarters of 12 and 16 weeks, and keeps out stubs of one or two months.</summary>
    private const int SlackDays = 25;

    /// <summary>
    /// 0 for a balance. Null for a span that is not whole quarters, or that would be subtracted from the wrong quarter's figure.
    /// </summary>
    public int? Months
    {
        get
        {
            if (Start is not { } first)
                return 0;
            var days = End.DayNumber - first.DayNumber + 1;
            var quarters = (int)Math.Round(days / DaysInQuarter);
            var isWhole = quarters is >= 1 and <= 4 && Math.Abs(days - (quarters * DaysInQuarter)) <= SlackDays;
            var isInStep = quarters == 4 || Quarter.EndingNearest(End) - Quarter.EndingNearest(first.AddDays(-1)) == quarters;
            return isWhole && isInStep ? quarters * 3 : null;
        }
    }

    /// <summary>Takes ISO dates, with or without times. Null if one of them is not a date.</summary>
    /// <param name="start">Null for a balance.</param>
    public static FactPeriod? Parse(string? start, string? end)
    {
        if (end is null || DayOf(end) is not { } last)
            return null;

        // XBRL writes the end of 31 March either as that date or as midnight on 1 April.
        if (end.Replace(' ', 'T').Contains("T00:00", StringComparison.Ordinal))
            last = last.AddDays(-1);
        if (start is null)
            return new(null, last);
        return DayOf(start) is { } first ? new(first, last) : null;
    }

    public static DateOnly? DayOf(ReadOnlySpan<char> text)
    {
        const string Pattern = "yyyy-MM-dd";
        var written = text.Trim();
        if (written.Length > Pattern.Length && written[Pattern.Length] is 'T' or ' ' or 'Z' or '+' or '-')
            written = written[..Pattern.Length];
        var isDate = DateOnly.TryParseExact(written, Pattern, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        return isDate && date.Year is > Quarter.MinYear and < Quarter.MaxYear ? date : null;
    }
}
