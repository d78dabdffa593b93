using System.Text.RegularExpressions;
using Monitoring.Import.Values;

namespace Monitoring.Import.Printed;

/// <summary>What the text around a printed form says of it. Addresses, telephones and signatures are passed over.</summary>
internal sealed partial class Titles
{
    private const int MaxLength = 2_000;

    /// <summary>By the row of the last line above them. Of the titles over one form, the first to name a unit speaks for it.</summary>
    private readonly Dictionary<int, Measure> measures = [];
    private readonly List<(int After, StatedSpan Span)> spans = [];

    public HashSet<string> Enterprises { get; } = [];

    public HashSet<Analysis.Quarter> Periods { get; } = [];

    public string? Name { get; private set; }

    public string? Sector { get; private set; }

    public IEnumerable<decimal> Units => measures.Values.Select(measure => measure.Unit).OfType<decimal>().Distinct();

    public IEnumerable<string> Currencies => measures.Values.Select(measure => measure.Currency).OfType<string>().Distinct();

    public decimal? Headcount { get; private set; }

    /// <summary>Whether a cell shows its row to be a title, though a number in it stands in the column of codes.</summary>
    public static bool IsCaption(string cell) => cell.Length < MaxLength && Caption().IsMatch(cell.SingleSpaced());

    /// <summary>The span that the nearest title above a row states.</summary>
    public StatedSpan? SpanAbove(int row) => spans.Where(title => title.After < row).GroupBy(title => title.After, title => title.Span)
        .LastOrDefault()?.OrderBy(span => span.Months is null).First();

    /// <summary>Under the last line are footnotes, which do not overrule the titles.</summary>
    public void DropFootnotes(int lastLine)
    {
        if (measures.Any(title => title.Key != lastLine && title.Value.Unit is not null))
            measures.Remove(lastLine);
    }

    public void ReadMeasure(string[] row, int after)
    {
        var (found, known) = (Measure.InTitle(row), measures.GetValueOrDefault(after));
        measures[after] = new(known?.Unit ?? found.Unit, known?.Currency ?? found.Currency);
    }

    /// <param name="after">The row of the last line above it.</param>
    public void Read(string[] row, int after = 0)
    {
        var text = string.Join(' ', row).SingleSpaced();
        if (text.Length > MaxLength)
            return;
        if (Edrpou().Match(text) is { Success: true } code)
            Enterprises.Add(Codes.Edrpou(code.Groups[1].Value.Replace(" ", "", StringComparison.Ordinal)));
        if (NameAfterCaption().Match(text) is { Success: true } name)
            Name ??= Analysis.Statements.Labels.Tidy(name.Groups[1].Value);
        if (Kved().Match(text) is { Success: true } sector)
            Sector ??= Codes.Sector(sector.Groups[1].Value);
        if (Staff().Match(text) is { Success: true } staff
            && Numbers.Parse(staff.Groups[1].Value, null, out var count) == NumberKind.Number)
            Headcount ??= count;
        if (!NameAfterCaption().IsMatch(text) || UnitCaption().IsMatch(text))
            ReadMeasure(row, after);

        // The blank has the century printed, so the year often comes in two cells.
        if (StatedSpan.In(SplitYear().Replace(text, "20$1"), out var rest) is { } stated)
        {
            spans.Add((after, stated));
            if (stated.End is { } end)
                Periods.Add(end);
        }

        foreach (Match dated in Dated().Matches(rest))
        {
            if (Values.Periods.Parse(dated.Groups[1].Value) is not { } period)
                continue;
            Periods.Add(period.Quarter);
            if (StatedSpan.Of(period, dated.Groups[1].Value) is { } span)
                spans.Add((after, span));
        }
    }

    [GeneratedRegex(@"ЄДРПОУ|КВЕД|КОПФГ|^Дата|кількість працівників|^(?:на|за|р\.)$", RegexOptions.IgnoreCase)]
    private static partial Regex Caption();

    [GeneratedRegex(@"(?:ЄДРПОУ|ЕДРПОУ|EDRPOU)[\s:]*((?:[0-9] ){7}[0-9]|[0-9]{1,10})\b", RegexOptions.IgnoreCase)]
    private static partial Regex Edrpou();

    [GeneratedRegex(
        @"^(?:Підприємство|Enterprise|Company)[\s:]+(.*?)\s*(?:(?:код )?(?:за )?(?:ЄДРПОУ|ЕДРПОУ|EDRPOU).*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NameAfterCaption();

    [GeneratedRegex(@"(?:КВЕД|KVED|NACE)[\s:]*([0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}(?:[.,][0-9]{1,2})?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Kved();

    // The blank marks this caption with footnote 1.
    [GeneratedRegex(@"кількість працівників(?:, осіб)?[¹1]?[\s:]+(?:1 (?=[0-9]{1,2}$))?([0-9]{1,3}(?:\s[0-9]{3})+|[0-9]{1,7})\s*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Staff();

    // A name such as "Євро Млн" is no unit, so the enterprise's row needs a caption to state one.
    [GeneratedRegex(
        @"виміру|валюта|\b(?:unit|currency)\b|\b(?:у|в|in) (?:тис|млн|мільйон|грив|thousands|millions)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitCaption();

    [GeneratedRegex(@"\b20 ([0-9]{2})(?= ?р\b| ?року\b)")]
    private static partial Regex SplitYear();

    [GeneratedRegex(
        @"(?<=\b(?:на|за|as of|as at|for|period|період):? )(?=(.{0,25}?(?:19|20)[0-9]{2}(?:-[0-9]{2}-[0-9]{2}|-?Q[1-4])?)(?![0-9]))",
        RegexOptions.IgnoreCase)]
    private static partial Regex Dated();
}
