using Monitoring.Analysis.Statements;

namespace Monitoring.Host.Demo;

/// <summary>An enterprise's accounts, in whole thousands. The totals are sums of the accounts, and nothing is a balancing figure.</summary>
internal sealed class Books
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
    public static IReadOnlyList<(Item Item, Func<Books, long?> Read)> Columns { get; } =
    [
        (Item.TotalAssets, books => books.TotalAssets),
        (Item.NoncurrentAssets, books => books.FixedAssets + books.LongTermReceivables),
        (Item.FixedAssets, books => books.FixedAssets),
        (Item.FixedAssetsGross, books => books.FixedAssets + books.AccumulatedDepreciation),
        (Item.LongTermReceivables, books => books.LongTermReceivables),
        (Item.CurrentAssets, books => books.CurrentAssets),
        (Item.Inventories, books => books.Inventories),
        (Item.Receivables, books => books.Receivables),
        (Item.TradeReceivables, books => books.TradeReceivables),
        (Item.OverdueReceivables, books => books.OverdueReceivables),
        (Item.CurrentInvestments, books => books.Deposits),
        (Item.Cash, books => books.Cash),
        (Item.Equity, books => books.Equity),
        (Item.ShareCapital, books => books.ShareCapital),
        (Item.RetainedEarnings, books => books.RetainedEarnings),
        (Item.NoncurrentLiabilities, books => books.LongTermDebt + books.NoncurrentProvisions),
        (Item.NoncurrentProvisions, books => books.NoncurrentProvisions),
        (Item.CurrentLiabilities, books => books.ShortTermDebt + books.TradePayables + books.OtherPayables + books.CurrentProvisions),
        (Item.ShortTermDebt, books => books.ShortTermDebt),
        (Item.TradePayables, books => books.TradePayables),
        (Item.CurrentProvisions, books => books.CurrentProvisions),
        (Item.Headcount, books => books.Headcount),
        (Item.MarketCap, books => books.MarketCap),
        .. new[]
        {
            Item.Revenue, Item.CostOfSales, Item.SellingAdminExpenses, Item.OperatingProfit, Item.InvestmentResult, Item.FinanceIncome,
            Item.FinanceCosts, Item.PretaxProfit, Item.NetProfit, Item.Depreciation, Item.OperatingCashFlow, Item.CashInflows,
            Item.CashOutflows,
        }.Select(flow => (flow, (Func<Books, long?>)(books => books.yearToDate[flow.Index]))),
    ];

    public void OpenYear() => Array.Clear(yearToDate);

    /// <summary>Adds a quarter's flow to the year's, and hands it back.</summary>
    public long Post(Item flow, long amount)
    {
        yearToDate[flow.Index] += amount;
        return amount;
    }
}
