using Monitoring.Analysis.Figures;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Official;

/// <summary>An amount that regulation 351 defines by the lines of the statutory forms.</summary>
/// <param name="Lines">As the act writes it.</param>
/// <param name="Term">The same amount, from what a statement keeps of those lines.</param>
internal sealed record FormAmount(string Lines, Term Term)
{
    public static readonly FormAmount Assets = new("1300", TotalAssets);
    public static readonly FormAmount Capital = new("1495", Equity);
    public static readonly FormAmount Current = new("1195", CurrentAssets - AssetsForSale);
    public static readonly FormAmount Stock = new("1100 + 1110", Inventories);
    public static readonly FormAmount Suppliers = new("1615", TradePayables);
    public static readonly FormAmount Customers = new("1125", TradeReceivables);
    public static readonly FormAmount CurrentDebts = new("1695", CurrentLiabilities - LiabilitiesForSale);
    public static readonly FormAmount Loans = new("1510 + 1515 + 1600 + 1610", LongTermDebt + ShortTermDebt - BillsIssued);
    public static readonly FormAmount NetLoans = new("1510 + 1515 + 1600 + 1610 - 1165", Loans.Term - Cash);
    public static readonly FormAmount Liquid = new("1125 + 1100 + 1110 + 1165", TradeReceivables + Inventories + Cash);
    public static readonly FormAmount NonOperating = new(
        "1000 + 1030 + 1035 + 1040 + 1045 + 1050 + 1090 + 1155 + 1160 + 1190",
        OtherAssets + LongTermReceivables + CurrentInvestments);

    public static readonly FormAmount Sales = new("2000 + 2010", Revenue);
    public static readonly FormAmount Costs = new("2050", CostOfSales - InsuranceClaims);
    public static readonly FormAmount GrossResult = new("2090 - 2095", Revenue - CostOfSales + GrossResultGap);
    public static readonly FormAmount OperatingResult = new("2190 - 2195", OperatingProfit);
    public static readonly FormAmount OperatingCash = new("2190 - 2195 + 2515", OperatingProfit + Depreciation);
    public static readonly FormAmount Interest = new("2250", FinanceCosts);
    public static readonly FormAmount Result =
        new("2190 - 2195 + 2220 - 2250", OperatingProfit + FinanceIncome - FinanceCosts);
    public static readonly FormAmount ResultBeforeDepreciation =
        new("2190 - 2195 + 2220 - 2250 + 2515", Result.Term + Depreciation);

    // The amounts below are those of the small and micro forms.
    public static readonly FormAmount SmallCustomers = new("1125", TradeReceivables) { IsZeroIfAbsent = true };
    public static readonly FormAmount SmallNetLoans =
        new("1595 + 1600 + 1610 - 1165", NoncurrentLiabilities - PensionFundAssets + ShortTermDebt - BillsIssued - Cash);
    public static readonly FormAmount SmallWorkingCapital = new(
        "1195 - 1160 - 1165 - 1190 - 1695 + 1600 + 1610 + 1690",
        Current.Term - CurrentInvestments - Cash - CurrentDebts.Term + ShortTermDebt - BillsIssued + OtherCurrentBalance);
    public static readonly FormAmount SmallSales = new("2000", Revenue);
    public static readonly FormAmount SmallCosts = new("2050", CostOfSales);
    public static readonly FormAmount SmallGrossResult = new("2000 - 2050", Revenue - CostOfSales);
    public static readonly FormAmount SmallOperatingResult =
        new("2000 + 2120 - 2050 - 2180", OperatingProfit - MicroOtherResult);
    public static readonly FormAmount SmallResult = new("2290", PretaxProfit);
    public static readonly FormAmount SmallOtherCosts = new("2165 + 2270", OtherExpenses);
    public static readonly FormAmount SmallNetOtherCosts = new("2165 + 2270 - 2160 - 2240", OtherExpenses - OtherIncome);

    public string AsOperand => Lines.Contains(' ', StringComparison.Ordinal) ? $"({Lines})" : Lines;

    /// <summary>The reader of a small form leaves a blank line 1125 not given, but the act takes every blank line as 0.</summary>
    private bool IsZeroIfAbsent { get; init; }

    public double In(FigureSet figures)
    {
        var amount = Term.NumberIn(figures);
        return IsZeroIfAbsent && !amount.IsKnown() ? 0 : amount;
    }
}
