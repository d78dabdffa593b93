using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

/// <summary>What one column of a report, or some rows of a long table, say of one enterprise and period.</summary>
internal sealed record StatementPart(string Enterprise, Quarter Period, Origin Origin)
{
    public Amounts Amounts { get; init; } = Amounts.Empty;

    /// <summary>If set, the amounts are of this earlier period, and are comparatives in the statement for <see cref="Period"/>.</summary>
    public Quarter? Earlier { get; init; }

    /// <summary>Whether a cell was at fault. The whole statement is then refused, since the rest would pass for all of it.</summary>
    public bool IsFaulty { get; init; }

    public decimal Unit { get; init; } = 1;

    public string? Currency { get; init; }

    public string? Name { get; init; }

    public string? Sector { get; init; }

    public string? Region { get; init; }

    public string? Group { get; init; }

    public IReadOnlyList<string>? Tags { get; init; }

    /// <summary>Whether it is the statement in which an item belongs. Notes and summaries repeat items, often in another sense.</summary>
    public bool IsHomeOf(Item item)
    {
        if (item.IsCashFlow || item == Item.Depreciation)
            return Amounts.Has(Item.OperatingCashFlow);
        return item.IsFlow
            ? Amounts.Has(Item.Revenue) && (Amounts.Has(Item.NetProfit) || Amounts.Has(Item.PretaxProfit))
            : Amounts.Has(Item.TotalAssets) && (Amounts.Has(Item.CurrentAssets) || Amounts.Has(Item.CurrentLiabilities));
    }
}
