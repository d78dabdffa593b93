using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Host.Demo;

/// <summary>
/// Runs an enterprise quarter by quarter. In distress its sales and margins fall, stock and unpaid bills pile up, assets are written
/// down, and short-term loans fill the gap. Cash and equity move only by the flows, so the balance adds up by itself.
/// </summary>
internal sealed class EnterpriseSimulation
{
    private const double TaxRate = 0.18;
    private const double QuarterlyDepreciation = 0.025;
    private const double QuarterlyInflation = 0.015;
    private const double QuarterlyDepositRate = 0.02;

    private readonly GeneratedEnterprise enterprise;
    private readonly FinancialProfile profile;
    private readonly SeededRandom random;

    /// <summary>A year's revenue in good times.</summary>
    private double capacity;

    /// <summary>How far demand is above or below <see cref="capacity"/> for the moment, as a share of it.</summary>
    private double demandShock;

    private double revenuePerHead;

    public EnterpriseSimulation(GeneratedEnterprise enterprise, SeededRandom random)
    {
        this.enterprise = enterprise;
        this.random = random;
        profile = enterprise.FinancialProfile;
        capacity = profile.Revenue;
        revenuePerHead = profile.RevenuePerHead;

        Accounts.FixedAssets = Round(capacity * profile.CapitalIntensity);
        Accounts.AccumulatedDepreciation = Round(Accounts.FixedAssets * random.Between(0.2, 1.1));
        Accounts.LongTermReceivables = random.Chance(0.3) ? Round(capacity * random.Between(0, 0.02)) : 0;
        Accounts.Cash = Round(capacity * profile.CashDays / 365);
        SetWorkingCapital(capacity, distress: 0);

        var debt = WantedDebt();
        Accounts.LongTermDebt = Round(debt * profile.LongTermShare);
        Accounts.ShortTermDebt = debt - Accounts.LongTermDebt;
        var equity = Accounts.TotalAssets - Accounts.Accruals - debt;
        Accounts.ShareCapital = Round(Accounts.TotalAssets * profile.Autonomy * random.Between(0.1, 0.6));
        Accounts.RetainedEarnings = equity - Accounts.ShareCapital;
    }

    public SimulatedAccounts Accounts { get; } = new();

    public void Run(Quarter quarter, int quartersBeforeLast)
    {
        if (quarter.Number == 1)
            Accounts.OpenYear();

        var distress = enterprise.DistressPath.DistressAt(quartersBeforeLast);
        capacity *= 1 + (profile.Growth * (1 - distress)) - (0.03 * distress);
        revenuePerHead *= 1 + QuarterlyInflation;
        demandShock = (0.7 * demandShock) + random.Normal(0.035);
        var yearlyRevenue = capacity * (1 + demandShock) * (1 - (0.4 * distress));
        var season = enterprise.Sector.Seasons[quarter.Number - 1];

        var revenue = Accounts.Post(Item.Revenue, Round(yearlyRevenue * season / 4));
        var (earnedCash, interest) = Earn(revenue, distress);

        var receivables = Accounts.Receivables;
        var workingCapital = WorkingCapital();
        SetWorkingCapital(yearlyRevenue * (0.7 + (0.3 * season)), distress);
        var operating = Accounts.Post(Item.OperatingCashFlow, earnedCash - (WorkingCapital() - workingCapital));

        var before = Accounts.Cash;
        Accounts.Cash += operating - Invest(distress);
        var (raised, dividends) = Finance(yearlyRevenue, distress, enterprise.DistressPath.IsBeingRescuedAt(quartersBeforeLast));

        // As in Kemarska's method, dividends are not among the outflows.
        var change = Accounts.Cash - before + dividends;
        var inflows = Math.Max(Math.Max(0, change), revenue - (Accounts.Receivables - receivables) + interest + raised);
        Accounts.Post(Item.CashOutflows, Accounts.Post(Item.CashInflows, inflows) - change);

        Accounts.Headcount = Math.Max(2, Round(capacity * (1 - (0.25 * distress)) / revenuePerHead));
        if (profile.PriceToBook is { } multiple)
        {
            var valuation = Accounts.Equity * multiple * (1 + (3 * demandShock)) * (1 - (0.6 * distress));
            Accounts.MarketCap = Round(Math.Max(0.03 * Accounts.TotalAssets, valuation));
        }
    }

    private static long Round(double amount) => (long)Math.Round(amount);

    private long WorkingCapital() => Accounts.Inventories + Accounts.Receivables - Accounts.Accruals;

    private long WantedDebt() => Math.Max(0, Round(Accounts.TotalAssets * (1 - profile.Autonomy)) - Accounts.Accruals);

    /// <summary>Posts the income statement. Gives the profit with its non-cash charges added back, and the interest received.</summary>
    private (long Cash, long Interest) Earn(long revenue, double distress)
    {
        var margin = profile.GrossMargin + (0.15 * demandShock) + random.Normal(0.008) - (distress * (0.14 + (0.4 * profile.GrossMargin)));
        var cost = Accounts.Post(Item.CostOfSales, Round(revenue * (1 - margin)));
        // Half of the overheads do not fall with sales.
        var overheads = (profile.GrossMargin - profile.OperatingMargin) * ((capacity / 4) + revenue) / 2;
        var operating = Accounts.Post(Item.OperatingProfit, revenue - cost - Accounts.Post(Item.SellingAdminExpenses, Round(overheads)));

        // Depreciation is part of the costs above.
        var depreciation = Accounts.Post(Item.Depreciation, Math.Min(cost, Round(Accounts.FixedAssets * QuarterlyDepreciation)));
        var writeDown = Round(Accounts.FixedAssets * 0.04 * distress * distress);
        Accounts.FixedAssets -= depreciation + writeDown;
        Accounts.AccumulatedDepreciation += depreciation + writeDown - Round(Accounts.AccumulatedDepreciation * 0.025);

        var other = Accounts.Post(Item.InvestmentResult, Round(revenue * random.Normal(0.004)) - writeDown);
        var received = Accounts.Post(Item.FinanceIncome, Round((Accounts.Deposits + (0.2 * Accounts.Cash)) * QuarterlyDepositRate));
        // Lenders stop charging on what they will never get back.
        var paid = Accounts.Post(
            Item.FinanceCosts, Round(Math.Min(Accounts.Debt, Accounts.TotalAssets) * (profile.InterestRate + (0.05 * distress)) / 4));
        var pretax = Accounts.Post(Item.PretaxProfit, operating + other + received - paid);
        var net = Accounts.Post(Item.NetProfit, pretax - Round(Math.Max(0, pretax) * TaxRate));
        Accounts.RetainedEarnings += net;
        return (net + depreciation + writeDown, received);
    }

    private void SetWorkingCapital(double yearlyRevenue, double distress)
    {
        var sales = yearlyRevenue / 365;
        var costs = yearlyRevenue * (1 - profile.GrossMargin) / 365;
        Accounts.Inventories = Round(costs * profile.InventoryDays * (1 + (0.6 * distress)) * random.Factor(0.05));
        Accounts.TradeReceivables = Round(sales * profile.ReceivableDays * (1 + (0.1 * distress)) * random.Factor(0.05));
        Accounts.OtherReceivables = Round(sales * 5 * random.Factor(0.15));
        Accounts.OverdueReceivables = Round(Accounts.TradeReceivables * ((0.05 * random.Factor(0.3)) + (0.35 * distress)));
        Accounts.TradePayables = Round(costs * (profile.PayableDays + (100 * distress)) * random.Factor(0.05));
        Accounts.OtherPayables = Round(costs * (6 + (20 * distress)) * random.Factor(0.1));
        Accounts.CurrentProvisions = Round(capacity * 0.005);
        Accounts.NoncurrentProvisions = Round(capacity * profile.CapitalIntensity * 0.01);
    }

    private long Invest(double distress)
    {
        var lacking = Math.Max(0, (capacity * profile.CapitalIntensity) - Accounts.FixedAssets);
        var spent = Round(lacking * Math.Max(0, 1 - (2 * distress)) * random.Between(0.15, 0.6));
        Accounts.FixedAssets += spent;
        return spent;
    }

    /// <summary>Brings cash to the level that it likes to hold. Gives the money that came in, and the dividends paid.</summary>
    private (long Raised, long Dividends) Finance(double yearlyRevenue, double distress, bool rescued)
    {
        var equityLacking = Round(Accounts.TotalAssets * profile.Autonomy) - Accounts.Equity;
        var shares = rescued ? Round(0.6 * Math.Max(0, equityLacking)) : 0;
        var dividends = distress > 0 ? 0 : Math.Clamp(Round(-0.25 * equityLacking), 0, Math.Max(0, Accounts.RetainedEarnings));
        Accounts.ShareCapital += shares;
        Accounts.RetainedEarnings -= dividends;

        var wantedCash = Round(yearlyRevenue * profile.CashDays / 365 * Math.Max(0.05, 1 - distress) * random.Factor(0.2));
        var netDebt = Accounts.Debt - Accounts.Deposits + wantedCash - (Accounts.Cash + shares - dividends);
        var debt = Math.Max(0, netDebt);
        var deposits = Math.Max(0, -netDebt);
        var raised = shares + Math.Max(0, debt - Accounts.Debt) + Math.Max(0, Accounts.Deposits - deposits);

        // In trouble, long-term loans fall due and are not renewed.
        var longTerm = distress > 0.4 && !rescued
            ? Accounts.LongTermDebt * (1 - (0.25 * distress))
            : (Accounts.LongTermDebt + (debt * profile.LongTermShare)) / 2;
        Accounts.LongTermDebt = Math.Min(debt, Round(longTerm));
        Accounts.ShortTermDebt = debt - Accounts.LongTermDebt;
        Accounts.Deposits = deposits;
        Accounts.Cash = wantedCash;
        return (raised, dividends);
    }
}
