using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Json;
using static Monitoring.Import.Sec.FactBook;

namespace Monitoring.Import.Sec;

/// <summary>The SEC's <c>CIK##########.json</c>: a statement for each date that has <c>Assets</c> and <c>AssetsCurrent</c>.</summary>
internal sealed partial class CompanyFacts(string file, string enterprise, string? name, string currency, FactBook book, Intake intake)
{
    /// <summary>The largest real ones are a fifth of this.</summary>
    private const long MaxBytes = 64 << 20;

    public static Format Format { get; } = new(head => head.Text is ['{', ..] && FactsMember().IsMatch(head.Text), Read);

    private static void Read(InputFile file, Intake intake)
    {
        if (FileHead.Of(file).Length > MaxBytes)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of("facts-too-large", "The file is larger than 64 MB, so it is not one company's facts."));
        try
        {
            using var stream = JsonRecords.OpenUtf8(file);
            using var document = JsonDocument.Parse(stream, JsonRecords.Options);
            Read(file.Name, document.RootElement, intake);
        }
        catch (JsonException error)
        {
            throw JsonRecords.Unreadable(error);
        }
        catch (InvalidOperationException error)
        {
            // Text that is not valid Unicode shows only when it is asked for.
            throw new InvalidDataException(null, error);
        }
    }

    private static void Read(string file, JsonElement company, Intake intake)
    {
        var enterprise = Values.Numbers.TryParseInteger(Values.Codes.WithoutZeroFraction(Text(company, "cik") ?? ""), out var cik)
            && cik > 0
            ? cik.ToString("D10", CultureInfo.InvariantCulture)
            : intake.Options.Enterprise
                ?? throw new UnreadableFileException(
                    "no-enterprise",
                    UserMessage.Of("facts-without-cik", "The file has no number in 'cik'. Pass --enterprise."));
        var taxonomy = Member(Member(company, "facts"), "us-gaap");
        var units = Member(Member(taxonomy, "Assets"), "units");
        var currency = units.ValueKind != JsonValueKind.Object ? null : units.EnumerateObject()
            .Where(unit => Labels.IsCurrency(unit.Name) && unit.Value.ValueKind == JsonValueKind.Array)
            .OrderByDescending(unit => unit.Value.GetArrayLength()).Select(unit => unit.Name).FirstOrDefault();

        var book = new FactBook(taxonomy, currency ?? "");
        var dates = book.DatesOf("Assets").Intersect(book.DatesOf("AssetsCurrent")).Order().ToList();
        if (dates.Count == 0)
        {
            throw new UnreadableFileException(
                "no-balance",
                UserMessage.Of(
                    "facts-without-balance",
                    "No date has both Assets and AssetsCurrent under US GAAP. "
                    + "Banks, insurers and IFRS filers do not report them."));
        }

        var reader = new CompanyFacts(file, enterprise, Text(company, "entityName"), currency!, book, intake);
        foreach (var quarter in dates.GroupBy(Quarter.EndingNearest))
            reader.Read(quarter.Key, [.. quarter]);
    }

    [GeneratedRegex("""
        "facts"\s*:\s*\{
        """)]
    private static partial Regex FactsMember();

    private static UserMessage Show(Fact fact) =>
        UserMessage.Of("fact-in-filing", $"{fact.Value:#,0.##} in the {fact.Form} of {fact.Filed:O}");

    /// <param name="dates">More than one where a balance was restated for the first day of a year, or quarters are uneven.</param>
    private void Read(Quarter period, DateOnly[] dates)
    {
        intake.Cancellation.ThrowIfCancellationRequested();
        var (end, items) = dates.OrderBy(date => Math.Abs(date.DayNumber - period.LastDay.DayNumber))
            .Select(date => (date, items: ItemsAt(date))).MaxBy(found => found.items.Count);
        foreach (var other in dates.Where(date => date != end))
            Report(
                Severity.Notice, "same-quarter",
                UserMessage.Of(
                    "balance-of-same-quarter",
                    $"Skipped the balance of {other:O}: that of {end:O} is for the same quarter."),
                period, null);

        var builder = new AmountsBuilder();
        foreach (var (item, facts) in items)
        {
            if (facts.Find(fact => fact.Value is null) is { } bad)
            {
                Report(
                    Severity.Refused, "not-a-number",
                    UserMessage.Of(
                        "fact-not-a-number", $"The value for {end:O} is not a number, or is too large to be real."),
                    period, bad.Tag);
                intake.CountRefused();
                return;
            }

            builder.Set(item, facts.Sum(fact => fact.Value!.Value), facts[0].Months);
        }

        foreach (var fact in items.Values.SelectMany(facts => facts).Where(fact => fact.Rival is not null).Distinct())
        {
            var message = UserMessage.Of(
                "facts-differ",
                $"It is {Show(fact)}, which was used, but {Show(fact.Rival!)}. One of them may have the wrong unit.");
            Report(Severity.Flagged, "unit-slip", message, period, fact.Tag);
        }

        var tags = items.ToDictionary(found => found.Key.Id, found => string.Join(" + ", found.Value.Select(fact => fact.Tag)));
        intake.Add(new(enterprise, new(period, builder.Build()) { Currency = currency, Name = name }),
            intake.OriginOf(file, tags.GetValueOrDefault));
    }

    private Dictionary<Item, List<Fact>> ItemsAt(DateOnly end) => Tags.OfItems
        .Select(recipe => (recipe.Item, Facts: book.Find(recipe.Item, recipe.Alternatives, end))).Where(found => found.Facts.Count > 0)
        .ToDictionary();

    private void Report(Severity severity, string code, UserMessage message, Quarter period, string? tag) =>
        intake.Report(
            new(severity, code, message) { File = file, Column = tag, Enterprise = Excerpt.Of(enterprise), Period = period.ToString() });
}
