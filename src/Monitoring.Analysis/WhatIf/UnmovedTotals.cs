using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.WhatIf;

/// <summary>
/// A what-if changes only the figures that it is given. This says where that leaves a total which would really have moved.
/// </summary>
public static class UnmovedTotals
{
    private static readonly (Item Total, Item[] Parts)[] Totals =
    [
        (Item.OperatingProfit, [Item.Revenue, Item.CostOfSales, Item.SellingAdminExpenses, Item.Depreciation]),
        (
            Item.NetProfit,
            [
                Item.Revenue, Item.CostOfSales, Item.SellingAdminExpenses, Item.Depreciation, Item.OperatingProfit, Item.InvestmentResult,
                Item.FinanceIncome, Item.FinanceCosts, Item.PretaxProfit,
            ]),
        (Item.Equity, [Item.NetProfit, Item.ShareCapital, Item.RetainedEarnings]),
        (Item.CurrentAssets, [Item.Inventories, Item.Receivables, Item.TradeReceivables, Item.CurrentInvestments, Item.Cash]),
        (Item.TotalAssets, [Item.FixedAssets, Item.LongTermReceivables]),
        (Item.CurrentLiabilities, [Item.ShortTermDebt, Item.TradePayables, Item.CurrentProvisions]),
        (Item.NoncurrentLiabilities, [Item.LongTermDebt, Item.NoncurrentProvisions]),
    ];

    /// <summary>One notice for each total that the statement gives, and that stays although a part of it changed.</summary>
    public static IEnumerable<Finding> Between(Amounts filed, Amounts supposed)
    {
        foreach (var (total, parts) in Totals.Where(entry => filed.Has(entry.Total) && filed[entry.Total] == supposed[entry.Total]))
        {
            var changed = Array.FindAll(parts, part => filed[part] != supposed[part]);
            if (changed.Length == 0)
                continue;

            var names = changed.Select(NameOf);
            var message = UserMessage.Of("what-if-total-unmoved", $"You changed {names}, but {NameOf(total)} stays as it was filed.");
            yield return new Finding(Severity.Notice, "total-unmoved", message, total.Id);
        }
    }

    private static MessageArgument NameOf(Item item) => MessageArgument.Name(item.Id, $"'{item.Name}'");
}
