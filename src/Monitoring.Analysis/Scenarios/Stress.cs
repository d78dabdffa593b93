using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Scenarios;

/// <summary>
/// Carries a statement twelve months on under some shocks, by the steps in docs/scenarios.md. Non-current assets stay as they are, since
/// investment is taken to equal depreciation, and all debt is rolled over.
/// </summary>
public sealed class Stress
{
    private const double DaysInYear = 365;

    private static readonly Item[] Needed = [Item.Revenue, Item.OperatingProfit, Item.NetProfit, Item.Cash];

    private static readonly Item[] Optional =
        [Item.Depreciation, Item.ShortTermDebt, Item.Receivables, Item.Inventories, Item.TradePayables];

    /// <summary>The steps say nothing of these, and last year's figure would pass for a result.</summary>
    private static readonly Item[] NotCarried =
        [Item.OverdueReceivables, Item.MarketCap, Item.OperatingCashFlow, Item.CashInflows, Item.CashOutflows];

    private readonly KeptFigures start;
    private readonly Shocks shocks;
    private readonly double[] items;

    /// <summary>Sums of doubles that should cancel leave less than this. It must not pass for a funding gap, or for assets.</summary>
    private readonly double noise;

    private Stress(KeptFigures start, Shocks shocks)
    {
        this.start = start;
        this.shocks = shocks;
        items = start.Items.ToArray();
        noise = 1e-13 * (Math.Abs(start[Item.TotalAssets]) + Math.Abs(start[Item.Revenue]) + Math.Abs(start[Item.Equity]));
    }

    /// <summary>The items that a stressed year gives, in the order of a statement.</summary>
    public static IReadOnlyList<Item> Carried { get; } = [.. Item.All.ToArray().Except(NotCarried)];

    private double SalesChange => ((1 + shocks.Volume) * (1 + shocks.Prices)) - 1;

    private double CostChange => ((1 + (shocks.VariableShare * shocks.Volume)) * (1 + shocks.Costs)) - 1;

    /// <summary>Where the loans among them are unknown, all non-current liabilities count as loans.</summary>
    private double LongBorrowing => start[Item.LongTermDebt].IsKnown() ? start[Item.LongTermDebt] : OrZero(Item.NoncurrentLiabilities);

    /// <summary>The items without which there is no result. Empty if the statement can be stressed.</summary>
    public static IReadOnlyList<Item> Lacking(KeptFigures start) => Array.FindAll(Needed, item => !start[item].IsKnown());

    /// <summary>The unknown items that the steps count as 0.</summary>
    public static IReadOnlyList<Item> TakenAsZero(KeptFigures start) => Array.FindAll(Optional, item => !start[item].IsKnown());

    /// <exception cref="ArgumentException">An item is <see cref="Lacking"/>.</exception>
    public static StressedYear Apply(KeptFigures start, Shocks shocks, Rating rating)
    {
        if (Lacking(start) is [var first, ..])
            throw new ArgumentException($"A scenario needs {first}.", nameof(start));
        return new Stress(start, shocks).Run(rating);
    }

    private StressedYear Run(Rating rating)
    {
        var operatingChange = CarryOperations();
        var interest = shocks.Interest * (OrZero(Item.ShortTermDebt) + LongBorrowing);
        Add(Item.FinanceCosts, interest);
        var exchangeLoss = RevalueBorrowing();
        var tax = CarryProfit(operatingChange - interest - exchangeLoss);
        var dividends = KeepProfit();

        var receivables = CarryReceivables();
        var inventories = GrowWithCosts(Item.Inventories);
        var payables = GrowWithCosts(Item.TradePayables);

        // The exchange loss is in the profit, but nothing is paid for it.
        var earned = items[Item.NetProfit.Index] - dividends + exchangeLoss;
        var cash = Tidy(start[Item.Cash] + earned - receivables - inventories + payables);
        var shortfall = Math.Max(0, -cash);
        var sold = Math.Min(shortfall, Math.Max(0, OrZero(Item.CurrentInvestments)));
        var gap = Tidy(shortfall - sold);
        var closingCash = Math.Max(0, cash);
        items[Item.Cash.Index] = closingCash;
        Add(Item.CurrentInvestments, -sold);
        Add(Item.ShortTermDebt, gap);

        var assetGrowth = closingCash - start[Item.Cash] - sold + receivables + inventories;
        Add(Item.CurrentAssets, assetGrowth);
        Add(Item.TotalAssets, assetGrowth);
        Add(Item.CurrentLiabilities, payables + gap);

        foreach (var item in NotCarried)
            items[item.Index] = Numbers.Unknown;
        foreach (ref var value in items.AsSpan())
            value = Tidy(value);

        var bridge = new CashBridge(
            OpeningCash: start[Item.Cash],
            SameProfit: start[Item.NetProfit],
            OperatingProfit: Tidy(operatingChange),
            Interest: Tidy(-interest),
            Tax: Tidy(-tax),
            Dividends: Tidy(-dividends),
            Receivables: Tidy(-receivables),
            Inventories: Tidy(-inventories),
            TradePayables: Tidy(payables),
            InvestmentsSold: sold,
            FundingGap: gap,
            ClosingCash: closingCash);
        return new StressedYear(start, items, bridge, Tidy(exchangeLoss), rating);
    }

    /// <returns>The change in operating profit.</returns>
    private double CarryOperations()
    {
        var revenue = start[Item.Revenue];
        var cashCosts = Math.Max(0, revenue - start[Item.OperatingProfit] - OrZero(Item.Depreciation));
        var change = (SalesChange * revenue) - (CostChange * cashCosts);

        Add(Item.Revenue, SalesChange * revenue);
        Add(Item.OperatingProfit, change);
        GrowWithCosts(Item.CostOfSales);
        GrowWithCosts(Item.SellingAdminExpenses);
        return change;
    }

    /// <returns>The exchange loss.</returns>
    private double RevalueBorrowing()
    {
        var growth = shocks.Devaluation * shocks.ForeignDebtShare;
        var shortLoss = growth * OrZero(Item.ShortTermDebt);
        var longLoss = growth * LongBorrowing;

        Add(Item.ShortTermDebt, shortLoss);
        Add(Item.CurrentLiabilities, shortLoss);
        Add(Item.LongTermDebt, longLoss);
        Add(Item.NoncurrentLiabilities, longLoss);
        return shortLoss + longLoss;
    }

    /// <param name="change">In profit before tax.</param>
    /// <returns>The change in tax. A loss brings no refund.</returns>
    private double CarryProfit(double change)
    {
        var before = start[Item.PretaxProfit].IsKnown() ? start[Item.PretaxProfit] : start[Item.NetProfit];
        var tax = shocks.TaxRate * (Math.Max(0, before + change) - Math.Max(0, before));

        Add(Item.PretaxProfit, change);
        Add(Item.NetProfit, change - tax);
        return tax;
    }

    /// <returns>What is paid out.</returns>
    private double KeepProfit()
    {
        var profit = items[Item.NetProfit.Index];
        var dividends = shocks.Payout * Math.Max(0, profit);

        Add(Item.Equity, profit - dividends);
        Add(Item.RetainedEarnings, profit - dividends);
        return dividends;
    }

    /// <returns>Their growth.</returns>
    private double CarryReceivables()
    {
        var paidLater = shocks.ReceivableDays * items[Item.Revenue.Index] / DaysInYear;
        var growth = (SalesChange * OrZero(Item.Receivables)) + paidLater;

        Add(Item.Receivables, growth);
        Add(Item.TradeReceivables, (SalesChange * OrZero(Item.TradeReceivables)) + paidLater);
        return growth;
    }

    /// <returns>The item's growth.</returns>
    private double GrowWithCosts(Item item)
    {
        var growth = CostChange * OrZero(item);
        Add(item, growth);
        return growth;
    }

    /// <summary>An unknown item stays unknown.</summary>
    private void Add(Item item, double change) => items[item.Index] += change;

    private double OrZero(Item item) => start[item].IsKnown() ? start[item] : 0;

    private double Tidy(double amount) => Math.Abs(amount) <= noise ? 0 : amount.WithoutNoise();
}
