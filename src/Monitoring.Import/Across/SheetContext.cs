using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Import.Printed;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>What the text around some amounts says of them: titles, the corner of the header, and the name of the sheet.</summary>
internal sealed partial record SheetContext
{
    /// <summary>The date that a balance sheet is as of, or the end of an income statement's span.</summary>
    public Quarter? Period { get; init; }

    /// <summary>The number of the quarter in which the financial year, or the span of the report, ends.</summary>
    public int? EndingQuarter { get; init; }

    /// <summary>The number of the quarter in which the financial year is said to end, or <see cref="YearEnds.AfterNewYear"/>.</summary>
    public int? YearEnd { get; init; }

    public int? Months { get; init; }

    public decimal? Unit { get; init; }

    /// <summary>It may be <see cref="Measure.Foreign"/>.</summary>
    public string? Currency { get; init; }

    public string? Enterprise { get; init; }

    public string? Name { get; init; }

    public string? Sector { get; init; }

    public static SheetContext Of(IReadOnlyList<string[]> rows, DateStyle dates)
    {
        var titles = new Titles();
        var periods = new List<PeriodWords>();
        var measures = new List<Measure>();
        var isForYear = false;
        foreach (var row in rows)
        {
            titles.Read(row);
            measures.Add(MeasureIn(row));
            isForYear |= row.Any(cell => cell.Length < 200 && ForYear().IsMatch(cell));
            periods.AddRange(row.Select(cell => PeriodIn(cell, dates)).OfType<PeriodWords>());
        }

        var ends = titles.Periods.Count > 0 ? [.. titles.Periods] : periods.Select(EndOf).OfType<Quarter>().Distinct().ToList();
        Quarter? end = ends is [var only] ? only : null;
        var within = periods.Select(period => period.WithinYear).FirstOrDefault(piece => piece?.Months is not null);
        var stated = titles.SpanAbove(int.MaxValue) is { IsWholeQuarters: true } span ? span.Months : null;
        stated ??= isForYear ? 12 : null;
        var endingQuarter = (end ?? within?.End)?.Number;
        return new()
        {
            Period = end,
            EndingQuarter = endingQuarter,
            YearEnd = rows.Select(row => YearEnds.In(row, endingQuarter)).FirstOrDefault(quarter => quarter is not null),
            Months = stated ?? periods.Select(period => period.Months).FirstOrDefault(months => months is not null),
            Unit = measures.Find(measure => measure.Unit is not null)?.Unit,
            Currency = measures.Select(measure => measure.Currency).OfType<string>()
                .OrderBy(code => code == Measure.Foreign).FirstOrDefault(),
            Enterprise = titles.Enterprises.Count == 1 ? titles.Enterprises.Single() : null,
            Name = titles.Name,
            Sector = titles.Sector,
        };
    }

    /// <summary>Fills what this does not say from a wider context.</summary>
    public SheetContext Within(SheetContext wider) => new()
    {
        Period = Period ?? wider.Period,
        EndingQuarter = EndingQuarter ?? wider.EndingQuarter,
        YearEnd = YearEnd ?? wider.YearEnd,
        Months = Months ?? wider.Months,
        Unit = Unit ?? wider.Unit,
        Currency = Currency is null or Measure.Foreign ? wider.Currency ?? Currency : Currency,
        Enterprise = Enterprise ?? wider.Enterprise,
        Name = Name ?? wider.Name,
        Sector = Sector ?? wider.Sector,
    };

    private static Quarter? EndOf(PeriodWords period) =>
        period.End ?? (period is { Year: { } year, IsSplitYear: false } ? new(year, 4) : null);

    /// <summary>
    /// A bare date may be that of printing, so it counts only after words such as "as of", which <see cref="Titles"/> finds.
    /// </summary>
    private static PeriodWords? PeriodIn(string cell, DateStyle dates)
    {
        if (cell.Length > 200)
            return null;
        var words = cell.ToLowerInvariant().Replace('і', 'i').SingleSpaced();
        var period = PeriodWords.Of(Ended().Match(words) is { Success: true } ended ? ended.Value : words, dates);
        return period is { Day: not null, Months: null } or { Relative: not RelativePeriod.None } ? null : period;
    }

    /// <summary>"Currency in USD" names no unit, though "in USD" alone does.</summary>
    private static Measure MeasureIn(string[] row)
    {
        var cells = Array.FindAll(row, cell => cell.Length < 2_000);
        var measure = Measure.InTitle(cells);
        if (measure.Currency == Measure.Foreign && Array.Exists(cells, cell => cell.Contains("USD", StringComparison.Ordinal)))
            measure = measure with { Currency = "USD" };
        return measure.Unit == 1 && Array.Exists(cells, CurrencyWord().IsMatch) ? measure with { Unit = null } : measure;
    }

    [GeneratedRegex(@"\w+ (?:months )?ended [^;(]*[^ ;(,]")]
    private static partial Regex Ended();

    [GeneratedRegex(@"\b(?:за|for)(?:\s+(?:the\s+)?(?:year|рік))?\s+(?:19|20)[0-9]{2}(?:\s*(?:рік|р\b)|\s*$)", RegexOptions.IgnoreCase)]
    private static partial Regex ForYear();

    [GeneratedRegex("currency|валюта", RegexOptions.IgnoreCase)]
    private static partial Regex CurrencyWord();
}
