using Monitoring.Analysis.Statements;

namespace Monitoring.Host.Demo;

/// <summary>An enterprise's accounts, in whole thousands. The totals are sums of the accounts, and nothing is a balancing figure.</summary>
internal sealed class SimulatedAccounts
{
    private readonly long[] yearToDate = new long[Item.All.Length];

    public long FixedAssets { get; set; }

    public long AccumulatedDepreciation { get; set; }

    public long LongTermReceivables { get; set; }

    public long Inventories { get; set; }

    public long TradeReceivables { get; set; }

    public long OtherReceivables { get; set; }

    public long OverdueReceivables { get; set; }

    public long Deposits { get; set; }

    public long Cash { get; set; }

    public long ShareCapital { get; set; }

    public long RetainedEarnings { get; set; }

    public long LongTermDebt { get; set; }

    public long NoncurrentProvisions { get; set; }

    public long ShortTermDebt { get; set; }

    public long TradePayables { get; set; }

    public long OtherPayables { get; set; }

    public long CurrentProvisions { get; set; }

    public long Headcount { get; set; }

    public long? MarketCap { get; set; }

    public long Receivables => TradeReceivables + OtherReceivables;

    public long CurrentAssets => Inventories + Receivables + Deposits + Cash;

    public long TotalAssets => FixedAssets + LongTermReceivables + CurrentAssets;

    public long Equity => ShareCapital + RetainedEarnings;

    public long Debt => LongTermDebt + ShortTermDebt;

    /// <summary>What it owes that bears no interest.</summary>
    public long Accruals => TradePayables + OtherPayables + CurrentProvisions + NoncurrentProvisions;

    /// <summary>Every item, with the way to read it; null for one that is not given.</summary>
    public static IReadOnlyList<(Item Item, Func<SimulatedAccounts, long?> Read)> Columns { get; } =
    [
        (Item.TotalAssets, accounts => accounts.TotalAssets),
        (Item.NoncurrentAssets, accounts => accounts.FixedAssets + accounts.LongTermReceivables),
        (Item.FixedAssets, accounts => accounts.FixedAssets),
        (Item.FixedAssetsGross, accounts => accounts.FixedAssets + accounts.AccumulatedDepreciation),
        (Item.LongTermReceivables, accounts => accounts.LongTermReceivables),
        (Item.CurrentAssets, accounts => accounts.CurrentAssets),
        (Item.Inventories, accounts => accounts.Inventories),
        (Item.Receivables, accounts => accounts.Receivables),
        (Item.TradeReceivables, accounts => accounts.TradeReceivables),
        (Item.OverdueReceivables, accounts => accounts.OverdueReceivables),
        (Item.CurrentInvestments, accounts => accounts.Deposits),
        (Item.Cash, accounts => accounts.Cash),
        (Item.Equity, accounts => accounts.Equity),
        (Item.ShareCapital, accounts => accounts.ShareCapital),
        (Item.RetainedEarnings, accounts => accounts.RetainedEarnings),
        (Item.NoncurrentLiabilities, accounts => accounts.LongTermDebt + accounts.NoncurrentProvisions),
        (Item.NoncurrentProvisions, accounts => accounts.NoncurrentProvisions),
        (Item.CurrentLiabilities,
            accounts => accounts.ShortTermDebt + accounts.TradePayables + accounts.OtherPayables + accounts.CurrentProvisions),
        (Item.ShortTermDebt, accounts => accounts.ShortTermDebt),
        (Item.TradePayables, accounts => accounts.TradePayables),
        (Item.CurrentProvisions, accounts => accounts.CurrentProvisions),
        (Item.Headcount, accounts => accounts.Headcount),
        (Item.MarketCap, accounts => accounts.MarketCap),
        .. new[]
        {
            Item.Revenue, Item.CostOfSales, Item.SellingAdminExpenses, Item.OperatingProfit, Item.InvestmentResult, Item.FinanceIncome,
            Item.FinanceCosts, Item.PretaxProfit, Item.NetProfit, Item.Depreciation, Item.OperatingCashFlow, Item.CashInflows,
            Item.CashOutflows,
        }.Select(flow => (flow, (Func<SimulatedAccounts, long?>)(accounts => accounts.yearToDate[flow.Index]))),
        (Item.LongTermDebt, accounts => accounts.LongTermDebt),
    ];

    public void OpenYear() => Array.Clear(yearToDate);

    /// <summary>Adds a quarter's flow to the year's, and hands it back.</summary>
    public long Post(Item flow, long amount)
    {
        yearToDate[flow.Index] += amount;
        return amount;
    }
}
