using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Statements;

namespace Monitoring.Web.Groups;

/// <summary>The ids of the lines that the group's page shows, in their order.</summary>
public static class GroupFigures
{
    public static IReadOnlyList<string> Key { get; } =
    [
        Item.Revenue.Id, Derived.Ebitda.Id, Item.NetProfit.Id, Item.TotalAssets.Id, Derived.Liabilities.Id, Derived.NetDebt.Id,
        Item.Equity.Id, Consolidation.MinorityEquityId,
    ];

    /// <summary>Every item, each followed by the figures that are read beside it.</summary>
    public static IReadOnlyList<string> All { get; } = [.. Item.All.ToArray().SelectMany(WithFollowers)];

    /// <summary>The lines that others are parts of, or that sum up.</summary>
    public static IReadOnlySet<string> Totals { get; } = new HashSet<string>
    {
        Item.TotalAssets.Id, Item.NoncurrentAssets.Id, Item.CurrentAssets.Id, Item.Equity.Id, Item.NoncurrentLiabilities.Id,
        Item.CurrentLiabilities.Id, Item.Revenue.Id, Item.OperatingProfit.Id, Item.NetProfit.Id,
    };

    private static string[] WithFollowers(Item item) => item switch
    {
        _ when item == Item.RetainedEarnings => [item.Id, Consolidation.MinorityEquityId],
        _ when item == Item.CurrentProvisions => [item.Id, Derived.Liabilities.Id, Derived.Debt.Id, Derived.NetDebt.Id],
        _ when item == Item.CostOfSales => [item.Id, Derived.GrossProfit.Id],
        _ when item == Item.NetProfit => [item.Id, Consolidation.MinorityProfitId],
        _ when item == Item.Depreciation => [item.Id, Derived.Ebitda.Id],
        _ => [item.Id],
    };
}
