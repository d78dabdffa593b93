using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Host.Demo;

/// <summary>
/// Runs an enterprise quarter by quarter. Under stress its sales and margins fall, stock and unpaid bills pile up, assets are written
/// down, and short-term loans fill the gap. Cash and equity move only by the flows, so the balance adds up by itself.
/// </summary>
internal sealed class Business
{
    private const double TaxRate = 0.18;
    private const double QuarterlyDepreciation = 0.025;
    private const double QuarterlyInflation = 0.015;
    private const double QuarterlyDepositRate = 0.02;

    private readonly Company company;
    private readonly Traits traits;
    private readonly Dice dice;

    // A year's revenue in good times; the passing swings of demand around it; and what a head brings in.
    private double capacity;
    private double swing;
    private double revenuePerHead;

    public Business(Company company, Dice dice)
    {
        (this.company, traits, this.dice) = (company, company.Traits, dice);
        (capacity, revenuePerHead) = (traits.Revenue, traits.RevenuePerHead);

        Books.FixedAssets = Whole(capacity * traits.CapitalIntensity);
        Books.AccumulatedDepreciation = Whole(Books.FixedAssets * dice.Between(0.2, 1.1));
        Books.LongTermReceivables = dice.Chance(0.3) ? Whole(capacity * dice.Between(0, 0.02)) : 0;
        Books.Cash = Whole(capacity * traits.CashDays / 365);
        SetWorkingCapital(capacity, stress: 0);

        var debt = WantedDebt();
        Books.LongTermDebt = Whole(debt * traits.LongTermShare);
        Books.ShortTermDebt = debt - Books.LongTermDebt;
        var equity = Books.TotalAssets - Books.Accruals - debt;
        Books.ShareCapital = Whole(Books.TotalAssets * traits.Autonomy * dice.Between(0.1, 0.6));
        Books.RetainedEarnings = equity - Books.ShareCapital;
    }

    public Books Books { get; } = new();

    public void Run(Quarter quarter, int quartersBeforeLast)
    {
        if (quarter.Number == 1)
            Books.OpenYear();

        var stress = company.Story.StressAt(quartersBeforeLast);
        capacity *= 1 + (traits.Growth * (1 - stress)) - (0.03 * stress);
        revenuePerHead *= 1 + QuarterlyInflation;
        swing = (0.7 * swing) + dice.Normal(0.035);
        var pace = capacity * (1 + swing) * (1 - (0.4 * stress));
        var season = company.Sector.Seasons[quarter.Number - 1];

        var revenue = Books.Post(Item.Revenue, Whole(pace * season / 4));
        var (earnedCash, interest) = Earn(revenue, stress);

        var (receivables, tiedUp) = (Books.Receivables, TiedUp());
        SetWorkingCapital(pace * (0.7 + (0.3 * season)), stress);
        var operating = Books.Post(Item.OperatingCashFlow, earnedCash - (TiedUp() - tiedUp));

        var before = Books.Cash;
        Books.Cash += operating - Invest(stress);
        var (raised, dividends) = Finance(pace, stress, company.Story.IsBeingRescuedAt(quartersBeforeLast));

        // As in Kemarska's method, dividends are not among the outflows.
        var change = Books.Cash - before + dividends;
        var inflows = Math.Max(Math.Max(0, change), revenue - (Books.Receivables - receivables) + interest + raised);
        Books.Post(Item.CashOutflows, Books.Post(Item.CashInflows, inflows) - change);

        Books.Headcount = Math.Max(2, Whole(capacity * (1 - (0.25 * stress)) / revenuePerHead));
        if (traits.PriceToBook is { } multiple)
            Books.MarketCap = Whole(Math.Max(0.03 * Books.TotalAssets, Books.Equity * multiple * (1 + (3 * swing)) * (1 - (0.6 * stress))));
    }

    private static long Whole(double amount) => (long)Math.Round(amount);

    private long TiedUp() => Books.Inventories + Books.Receivables - Books.Accruals;

    private long WantedDebt() => Math.Max(0, Whole(Books.TotalAssets * (1 - traits.Autonomy)) - Books.Accruals);

    /// <summary>Posts the income statement. Gives the profit with its non-cash charges added back, and the interest received.</summary>
    private (long Cash, long Interest) Earn(long revenue, double stress)
    {
        var margin = traits.GrossMargin + (0.15 * swing) + dice.Normal(0.008) - (stress * (0.14 + (0.4 * traits.GrossMargin)));
        var cost = Books.Post(Item.CostOfSales, Whole(revenue * (1 - margin)));
        // Half of the overheads do not fall with sales.
        var overheads = (traits.GrossMargin - traits.OperatingMargin) * ((capacity / 4) + revenue) / 2;
        var operating = Books.Post(Item.OperatingProfit, revenue - cost - Books.Post(Item.SellingAdminExpenses, Whole(overheads)));

        // Depreciation is part of the costs above.
        var depreciation = Books.Post(Item.Depreciation, Math.Min(cost, Whole(Books.FixedAssets * QuarterlyDepreciation)));
        var writeDown = Whole(Books.FixedAssets * 0.04 * stress * stress);
        Books.FixedAssets -= depreciation + writeDown;
        Books.AccumulatedDepreciation += depreciation + writeDown - Whole(Books.AccumulatedDepreciation * 0.025);

        var other = Books.Post(Item.InvestmentResult, Whole(revenue * dice.Normal(0.004)) - writeDown);
        var received = Books.Post(Item.FinanceIncome, Whole((Books.Deposits + (0.2 * Books.Cash)) * QuarterlyDepositRate));
        // Lenders stop charging on what they will never get back.
        var paid = Books.Post(
            Item.FinanceCosts, Whole(Math.Min(Books.Debt, Books.TotalAssets) * (traits.InterestRate + (0.05 * stress)) / 4));
        var pretax = Books.Post(Item.PretaxProfit, operating + other + received - paid);
        var net = Books.Post(Item.NetProfit, pretax - Whole(Math.Max(0, pretax) * TaxRate));
        Books.RetainedEarnings += net;
        return (net + depreciation + writeDown, received);
    }

    private void SetWorkingCapital(double yearlyRevenue, double stress)
    {
        var (sales, costs) = (yearlyRevenue / 365, yearlyRevenue * (1 - traits.GrossMargin) / 365);
        Books.Inventories = Whole(costs * traits.InventoryDays * (1 + (0.6 * stress)) * dice.Factor(0.05));
        Books.TradeReceivables = Whole(sales * traits.ReceivableDays * (1 + (0.1 * stress)) * dice.Factor(0.05));
        Books.OtherReceivables = Whole(sales * 5 * dice.Factor(0.15));
        Books.OverdueReceivables = Whole(Books.TradeReceivables * ((0.05 * dice.Factor(0.3)) + (0.35 * stress)));
        Books.TradePayables = Whole(costs * (traits.PayableDays + (100 * stress)) * dice.Factor(0.05));
        Books.OtherPayables = Whole(costs * (6 + (20 * stress)) * dice.Factor(0.1));
        Books.CurrentProvisions = Whole(capacity * 0.005);
        Books.NoncurrentProvisions = Whole(capacity * traits.CapitalIntensity * 0.01);
    }

    private long Invest(double stress)
    {
        var lacking = Math.Max(0, (capacity * traits.CapitalIntensity) - Books.FixedAssets);
        var spent = Whole(lacking * Math.Max(0, 1 - (2 * stress)) * dice.Between(0.15, 0.6));
        Books.FixedAssets += spent;
        return spent;
    }

    /// <summary>Brings cash to the level that it likes to hold. Gives the money that came in, and the dividends paid.</summary>
    private (long Raised, long Dividends) Finance(double pace, double stress, bool rescued)
    {
        var equityLacking = Whole(Books.TotalAssets * traits.Autonomy) - Books.Equity;
        var shares = rescued ? Whole(0.6 * Math.Max(0, equityLacking)) : 0;
        var dividends = stress > 0 ? 0 : Math.Clamp(Whole(-0.25 * equityLacking), 0, Math.Max(0, Books.RetainedEarnings));
        Books.ShareCapital += shares;
        Books.RetainedEarnings -= dividends;

        var wantedCash = Whole(pace * traits.CashDays / 365 * Math.Max(0.05, 1 - stress) * dice.Factor(0.2));
        var netDebt = Books.Debt - Books.Deposits + wantedCash - (Books.Cash + shares - dividends);
        var (debt, deposits) = (Math.Max(0, netDebt), Math.Max(0, -netDebt));
        var raised = shares + Math.Max(0, debt - Books.Debt) + Math.Max(0, Books.Deposits - deposits);

        // In trouble, long-term loans fall due and are not renewed.
        var longTerm = stress > 0.4 && !rescued
            ? Books.LongTermDebt * (1 - (0.25 * stress))
            : (Books.LongTermDebt + (debt * traits.LongTermShare)) / 2;
        Books.LongTermDebt = Math.Min(debt, Whole(longTerm));
        (Books.ShortTermDebt, Books.Deposits, Books.Cash) = (debt - Books.LongTermDebt, deposits, wantedCash);
        return (raised, dividends);
    }
}
