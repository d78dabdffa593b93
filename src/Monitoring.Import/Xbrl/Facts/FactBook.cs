using Monitoring.Analysis.Statements;
using Monitoring.Import.Xbrl.Taxonomies;

namespace Monitoring.Import.Xbrl.Facts;

/// <summary>What one filing says of one enterprise, under one taxonomy and in one currency.</summary>
internal sealed class FactBook(Taxonomy taxonomy, string currency)
{
    private readonly Dictionary<DateOnly, Dictionary<FactPeriod, FactColumn>> byEnd = [];

    public Taxonomy Taxonomy => taxonomy;

    public string Currency => currency;

    /// <summary>The days on which a balance stands or a flow ends.</summary>
    public IEnumerable<DateOnly> Dates => byEnd.Keys;

    public FactColumn? this[FactPeriod period] => byEnd.GetValueOrDefault(period.End)?.GetValueOrDefault(period);

    public void Add(FactPeriod period, Fact fact) => ColumnFor(period).Add(fact);

    /// <summary>Whether the balance of that date gives the item.</summary>
    public bool Has(Item item, DateOnly date) => this[new(null, date)] is { } balance && taxonomy.Find(item, balance) is not null;

    /// <summary>The balance of a date, and each flow over the longest span that ends on it.</summary>
    public List<TaggedItem> ItemsAt(DateOnly end)
    {
        var columns = ColumnsAt(end).Where(column => column.Key.Months is not null).OrderBy(column => column.Key.Start).ToList();
        var found = new List<TaggedItem>();
        foreach (var item in taxonomy.Items)
        {
            foreach (var (period, column) in columns)
            {
                if (item.IsFlow != period.Start.HasValue || taxonomy.Find(item, column) is not { } amount)
                    continue;
                found.Add(new(item, amount, period));
                break;
            }
        }

        return found;
    }

    /// <summary>A span that ends on the date and has flows, but cannot be used because it is not whole quarters.</summary>
    public FactPeriod? OddSpanAt(DateOnly end)
    {
        foreach (var (period, column) in ColumnsAt(end))
        {
            if (period.Months is null && taxonomy.Items.Any(item => item.IsFlow && taxonomy.Find(item, column) is not null))
                return period;
        }

        return null;
    }

    /// <summary>This book's facts for a date, as an amendment leaves them.</summary>
    public FactBook AmendedAt(DateOnly end, FactBook amendment)
    {
        // An amendment that repeats the statements may have changed their tags, and the old ones must not linger beside the new.
        var repeatsStatements = amendment.Has(Item.TotalAssets, end) && amendment.Has(Item.Equity, end)
            && amendment.Has(Item.CurrentAssets, end) && amendment.Has(Item.CurrentLiabilities, end);
        var kept = ColumnsAt(end).Where(column => !repeatsStatements || amendment[column.Key] is null);

        var amended = new FactBook(taxonomy, currency);
        foreach (var (period, column) in kept.Concat(amendment.ColumnsAt(end)))
        {
            foreach (var fact in column.Facts)
                amended.ColumnFor(period).Replace(fact);
        }

        return amended;
    }

    private Dictionary<FactPeriod, FactColumn> ColumnsAt(DateOnly end) => byEnd.GetValueOrDefault(end) ?? [];

    private FactColumn ColumnFor(FactPeriod period)
    {
        if (!byEnd.TryGetValue(period.End, out var columns))
            byEnd[period.End] = columns = [];
        if (!columns.TryGetValue(period, out var column))
            columns[period] = column = new();
        return column;
    }
}

internal sealed record TaggedItem(Item Item, TaggedAmount Amount, FactPeriod Period);
