using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Sec;

/// <param name="Months">0 for a balance.</param>
/// <param name="Value">Null if it is not a number that could be an amount.</param>
internal sealed record Fact(string Tag, DateOnly End, int Months, decimal? Value, DateOnly Filed, string Form)
{
    /// <summary>Another filing's figure for the same thing that is so far off that one of the two has the wrong unit.</summary>
    public Fact? Rival { get; init; }
}

/// <summary>A company's facts in one currency, by their own dates: <c>fy</c> and <c>fp</c> describe the filing, not the fact.</summary>
internal sealed class FactBook(JsonElement taxonomy, string currency)
{
    private const double DaysInQuarter = 365.25 / 4;

    /// <summary>Lets in quarters of 12 and 16 weeks, and keeps out stubs of one or two months.</summary>
    private const int SlackDays = 25;

    private readonly Dictionary<string, ILookup<DateOnly, Fact>> byTag = [];

    public static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member : default;

    public static string? Text(JsonElement parent, string name) =>
        Member(parent, name) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value ? Labels.Tidy(value.ToString()) : null;

    public IEnumerable<DateOnly> DatesOf(string tag) => Facts(tag).Select(date => date.Key);

    /// <summary>The facts that add up to an item at a date; none if it is not reported.</summary>
    public List<Fact> Find(Item item, string[] alternatives, DateOnly end)
    {
        for (var months = item.IsFlow ? 12 : 0; months >= (item.IsFlow ? 3 : 0); months -= 3)
        {
            var reported = alternatives.Select(sum => Sum(sum, end, months)).Where(facts => facts.Count > 0);

            // The tags of revenue replaced each other over the years, so a restated figure may come under another.
            if ((item == Item.Revenue ? reported.MaxBy(facts => facts[0].Filed) : reported.FirstOrDefault()) is { } found)
                return item == Item.ShortTermDebt ? WithoutRepeatedMaturities(found, end) : found;
        }

        return [];
    }

    private static DateOnly? Date(JsonElement fact, string name) =>
        DateOnly.TryParseExact(Text(fact, name), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is > Quarter.MinYear and < Quarter.MaxYear ? date : null;

    private static Fact? Parse(string tag, JsonElement fact)
    {
        if (Date(fact, "end") is not { } end || (Text(fact, "start") is null ? 0 : MonthsOf(Date(fact, "start"), end)) is not { } months)
            return null;
        decimal? value = Member(fact, "val") is { ValueKind: JsonValueKind.Number } number && number.TryGetDecimal(out var amount)
            && Math.Abs(amount) <= AmountsBuilder.Limit / 10 ? amount : null;
        return new(tag, end, months, value, Date(fact, "filed") ?? default, Excerpt.Of(Text(fact, "form")) ?? "filing");
    }

    /// <summary>Null for a span that is not whole quarters, or that would be subtracted from the wrong quarter's figure.</summary>
    private static int? MonthsOf(DateOnly? start, DateOnly end)
    {
        if (start is not { } first)
            return null;
        var days = end.DayNumber - first.DayNumber + 1;
        var quarters = (int)Math.Round(days / DaysInQuarter);
        var isInStep = quarters == 4 || Quarter.EndingNearest(end) - Quarter.EndingNearest(first.AddDays(-1)) == quarters;
        return quarters is >= 1 and <= 4 && Math.Abs(days - (quarters * DaysInQuarter)) <= SlackDays && isInStep ? quarters * 3 : null;
    }

    /// <summary>
    /// Proxy statements repeat net income outside the financial statements, often in the wrong unit: they only fill gaps.
    /// </summary>
    private static Fact Latest(IEnumerable<Fact> repeats)
    {
        var latest = repeats.OrderBy(fact => !fact.Form.Contains("14", StringComparison.Ordinal)).ThenBy(fact => fact.Filed).Last();
        return latest with { Rival = repeats.LastOrDefault(other => Values.Units.LookSlipped(latest.Value, other.Value)) };
    }

    /// <summary>Some companies tag all their short-term debt as notes payable. The notes alone, tagged apart, give that away.</summary>
    private List<Fact> WithoutRepeatedMaturities(List<Fact> debt, DateOnly end)
    {
        var holdsMaturities = debt is [{ Value: not null } notes, var maturities]
            && Sum(Tags.NotesAlone, end, months: 0) is [var alone]
            && notes.Value == alone.Value + maturities.Value;
        return holdsMaturities ? [debt[0]] : debt;
    }

    private List<Fact> Sum(string sum, DateOnly end, int months)
    {
        var terms = sum.Split(" + ")
            .Select(term => term.Split('|').SelectMany(tag => Facts(tag)[end]).FirstOrDefault(fact => fact.Months == months)).ToList();
        return terms[0] is null ? [] : [.. terms.OfType<Fact>()];
    }

    private ILookup<DateOnly, Fact> Facts(string tag)
    {
        if (byTag.TryGetValue(tag, out var known))
            return known;
        var listed = Member(Member(Member(taxonomy, tag), "units"), currency);
        var facts = listed.ValueKind == JsonValueKind.Array ? listed.EnumerateArray().Select(fact => Parse(tag, fact)).OfType<Fact>() : [];
        return byTag[tag] = facts.GroupBy(fact => (fact.End, fact.Months)).Select(Latest).ToLookup(fact => fact.End);
    }
}
