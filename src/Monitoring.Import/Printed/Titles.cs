using System.Text.RegularExpressions;
using Monitoring.Import.Values;

namespace Monitoring.Import.Printed;

/// <summary>What the text around a printed form says of it. Addresses, telephones and signatures are passed over.</summary>
internal sealed partial class Titles
{
    private const int MaxLength = 2_000;

    public HashSet<string> Enterprises { get; } = [];

    public HashSet<Analysis.Quarter> Periods { get; } = [];

    public string? Name { get; private set; }

    public string? Sector { get; private set; }

    public decimal? Unit { get; private set; }

    public decimal? Headcount { get; private set; }

    /// <summary>Whether a cell shows its row to be a title, though a number in it stands in the column of codes.</summary>
    public static bool IsCaption(string cell) => cell.Length < MaxLength && Caption().IsMatch(cell);

    public void Read(string[] row)
    {
        var text = string.Join(' ', row.Where(cell => cell.Length > 0)).ReplaceLineEndings(" ");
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
        if (UnitCaption().Match(text) is { Success: true } unit)
            Unit ??= Units.MentionedIn(text[unit.Index..]) ?? (unit.Groups["whole"].Success ? 1 : null);

        // The blank has the century printed, so the year often comes in two cells.
        foreach (Match dated in Dated().Matches(SplitYear().Replace(text, "20$1")))
        {
            if (Values.Periods.Parse(dated.Groups[1].Value) is { } period)
                Periods.Add(period.Quarter);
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

    [GeneratedRegex(
        @"(?:одиниц\w+ виміру|\bunit\b)[\s:]*(?<whole>грн|грив|UAH\s*$)?|\b(?:у|в|in) (?=тис|млн|мільйон|thousands|millions)|\bмлн\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitCaption();

    [GeneratedRegex(@"\b20 ([0-9]{2})(?= ?р\b| ?року\b)")]
    private static partial Regex SplitYear();

    [GeneratedRegex(
        @"(?<=\b(?:на|за|as of|as at|for|period|період):? )(?=(.{0,25}?(?:19|20)[0-9]{2}(?:-[0-9]{2}-[0-9]{2}|-?Q[1-4])?)(?![0-9]))",
        RegexOptions.IgnoreCase)]
    private static partial Regex Dated();
}
