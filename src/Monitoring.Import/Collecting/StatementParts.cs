using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Forms;

namespace Monitoring.Import.Collecting;

/// <summary>Joins the balance sheets, income statements and cash flows of an import's reports, by enterprise and period.</summary>
internal sealed class StatementParts
{
    /// <summary>Each of these may come from anywhere, so a report that lacks one does not remove it from a stored statement.</summary>
    private static readonly Item[] Loose = [Item.Headcount, Item.MarketCap, Item.Depreciation];

    private readonly List<StatementPart> parts = [];

    /// <summary>Most statements cover the same items, and share one set of them.</summary>
    private readonly Dictionary<string, HashSet<Item>> coverings = [];

    public int Count => parts.Count;

    public void Add(StatementPart part) => parts.Add(part);

    public void Truncate(int count) => parts.RemoveRange(count, parts.Count - count);

    /// <summary>Adds one filing for each enterprise and period, or refuses it.</summary>
    public void File(Intake intake)
    {
        var balances = parts.Where(part => part.Earlier is null && (part.IsFaulty || part.Amounts.Has(Item.TotalAssets)))
            .Select(part => (part.Enterprise, part.Period)).ToHashSet();
        foreach (var statement in parts.Select(part => Placed(part, balances)).GroupBy(part => (part.Enterprise, part.Period)))
        {
            intake.Cancellation.ThrowIfCancellationRequested();
            if (statement.Any(part => part.IsFaulty) || !TryFile([.. statement], intake))
                intake.CountRefused();
        }

        parts.Clear();
    }

    /// <summary>An interim report gives last year's flows without the balance sheet of that date. They are its comparatives.</summary>
    private static StatementPart Placed(StatementPart part, HashSet<(string, Quarter)> balances)
    {
        var isComparative = part.Earlier is null && !Given(part.Amounts).Any(item => item.IsRequired)
            && !balances.Contains((part.Enterprise, part.Period)) && balances.Contains((part.Enterprise, part.Period + 4));
        return isComparative ? part with { Period = part.Period + 4, Earlier = part.Period } : part;
    }

    private static IEnumerable<Item> Given(Amounts amounts) => Item.Stored.ToArray().Where(amounts.Has);

    private static Form FormOf(Item item)
    {
        if (item.IsCashFlow)
            return Form.CashFlow;
        return item.IsFlow ? Form.Income : Form.Balance;
    }

    /// <returns>Null if two of them contradict each other.</returns>
    private static Dictionary<Item, StatementPart>? SourcesOf(List<StatementPart> same, Intake intake)
    {
        var sources = new Dictionary<Item, StatementPart>();
        foreach (var item in Item.Stored.ToArray())
        {
            // Of a fourth quarter and the year that it ends, the year is read.
            var rivals = same.FindAll(part => part.Amounts.Has(item));
            if (rivals.MaxBy(part => Merit(part, item)) is not { } best)
                continue;
            if (rivals.Find(rival => Merit(rival, item) == Merit(best, item) && Differ(best, rival, item)) is { } other)
            {
                var message = UserMessage.Of(
                    "report-columns-differ",
                    $"{item} is {best.Amounts[item]:#,0.####} here, but {other.Amounts[item]:#,0.####} in {PlaceOf(other, item)}. "
                    + $"Remove one of the two, or skip it in the mapping.");
                Refuse(best, "duplicate", message, best.Origin.ColumnOf(item.Id), intake);
                return null;
            }

            sources[item] = best;
        }

        return sources;
    }

    private static (int Months, bool IsHome) Merit(StatementPart part, Item item) => (part.Amounts.MonthsOf(item), part.IsHomeOf(item));

    /// <summary>A summary in millions may round what a sheet in thousands gives.</summary>
    private static bool Differ(StatementPart one, StatementPart other, Item item)
    {
        var rounding = one.Unit == other.Unit || !item.IsMoney ? 0 : Math.Max(one.Unit, other.Unit) / 2;
        return Math.Abs(one.Amounts[item]!.Value - other.Amounts[item]!.Value) > rounding;
    }

    private static string PlaceOf(StatementPart part, Item item) =>
        part.Origin.ColumnOf(item.Id) is { } column ? $"{part.Origin.File}, {column}" : part.Origin.File;

    private static Amounts AmountsOf(Dictionary<Item, StatementPart> sources)
    {
        var builder = new AmountsBuilder();
        foreach (var (item, part) in sources)
            builder.Set(item, part.Amounts[item]!.Value, part.Amounts.MonthsOf(item));
        return builder.Build();
    }

    private static void Refuse(StatementPart part, string code, UserMessage message, string? column, Intake intake)
    {
        var problem = new Problem(Severity.Refused, code, message)
        {
            File = part.Origin.File,
            Column = column,
            Enterprise = Excerpt.Of(part.Enterprise),
            Period = part.Period.ToString(),
        };
        intake.Report(problem, part.Origin);
    }

    private bool TryFile(List<StatementPart> same, Intake intake)
    {
        var currencies = same.Select(part => part.Currency).OfType<string>().Distinct().ToList();
        if (currencies is [var one, var other, ..])
        {
            var message = UserMessage.Of("two-currencies", $"The amounts are said to be both in {one} and in {other}. Keep the right one.");
            Refuse(same[0], "bad-currency", message, column: null, intake);
            return false;
        }

        var own = same.FindAll(part => part.Earlier is null);
        if (SourcesOf(own, intake) is not { } sources)
            return false;

        var comparatives = new List<Comparative>();
        foreach (var earlier in same.Where(part => part.Earlier is not null).GroupBy(part => part.Earlier!.Value))
        {
            if (SourcesOf([.. earlier], intake) is not { } earlierSources)
                return false;
            comparatives.Add(new(earlier.Key, AmountsOf(earlierSources)));
        }

        var first = sources.GetValueOrDefault(Item.TotalAssets) ?? same[0];
        var statement = new Statement(first.Period, AmountsOf(sources))
        {
            Currency = currencies.FirstOrDefault(),
            Name = first.Name ?? same.Find(part => part.Name is not null)?.Name,
            Sector = first.Sector ?? same.Find(part => part.Sector is not null)?.Sector,
            Region = first.Region ?? same.Find(part => part.Region is not null)?.Region,
            Comparatives = Comparatives.Merge(comparatives),
        };
        var covers = CoveredBy(statement.Amounts);
        var origin = first.Origin with
        {
            Covers = covers,
            HasAssumedSpan = own.Exists(part => part.Origin.HasAssumedSpan),
            Parts = own.Count == 1 ? [] : [.. sources.GroupBy(source => source.Value, source => source.Key).Select(PartOf)],
        };
        var filing = new Filing(first.Enterprise, statement) { Group = first.Group, Tags = first.Tags, Unit = first.Unit, Covers = covers };
        intake.Add(filing, origin);
        return true;

        static (Origin, int?) PartOf(IGrouping<StatementPart, Item> items) => (items.Key.Origin with { Covers = items.ToHashSet() }, null);
    }

    /// <summary>
    /// Like a statutory form, each of the three statements replaces all of its own items, and leaves those of the others.
    /// </summary>
    private HashSet<Item> CoveredBy(Amounts amounts)
    {
        var forms = Given(amounts).Except(Loose).Select(FormOf).Distinct().ToList();
        var loose = Array.FindAll(Loose, amounts.Has);
        var key = $"{string.Join(' ', forms)} {string.Join(' ', loose.Select(item => item.Id))}";
        if (!coverings.TryGetValue(key, out var covers))
        {
            covers = [.. Item.Stored.ToArray().Except(Loose).Where(item => forms.Contains(FormOf(item))), .. loose];
            coverings[key] = covers;
        }

        return covers;
    }
}
