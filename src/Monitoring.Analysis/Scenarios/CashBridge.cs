namespace Monitoring.Analysis.Scenarios;

/// <summary>From today's cash to that of a year on. Each step is what it adds to cash, so they add up to the closing cash.</summary>
/// <param name="SameProfit">The net profit of the last twelve months, earned once more.</param>
/// <param name="OperatingProfit">What the shocks change in operating profit.</param>
/// <param name="Interest">The further interest.</param>
/// <param name="Tax">The tax that is saved, or added.</param>
/// <param name="InvestmentsSold">What is drawn from current investments once cash runs out.</param>
/// <param name="FundingGap">What is still lacking, and must be borrowed.</param>
public sealed record CashBridge(
    double OpeningCash, double SameProfit, double OperatingProfit, double Interest, double Tax, double Dividends, double Receivables,
    double Inventories, double TradePayables, double InvestmentsSold, double FundingGap, double ClosingCash);

/// <summary>One field of <see cref="CashBridge"/>, for tables and charts.</summary>
public sealed record CashStep(string Id, string Name, Func<CashBridge, double> In)
{
    /// <summary>The first is the opening cash and the last the closing cash. Those between lead from one to the other.</summary>
    public static IReadOnlyList<CashStep> All { get; } =
    [
        new("opening_cash", "Cash today", bridge => bridge.OpeningCash),
        new("same_profit", "The same net profit again", bridge => bridge.SameProfit),
        new("operating_profit_change", "Change in operating profit", bridge => bridge.OperatingProfit),
        new("further_interest", "Further interest", bridge => bridge.Interest),
        new("tax_change", "Change in tax", bridge => bridge.Tax),
        new("dividends_paid", "Dividends", bridge => bridge.Dividends),
        new("receivables_change", "Change in receivables", bridge => bridge.Receivables),
        new("inventories_change", "Change in inventories", bridge => bridge.Inventories),
        new("payables_change", "Change in trade payables", bridge => bridge.TradePayables),
        new("investments_sold", "Current investments sold", bridge => bridge.InvestmentsSold),
        new("funding_gap", "Funding gap", bridge => bridge.FundingGap),
        new("closing_cash", "Cash in a year", bridge => bridge.ClosingCash),
    ];
}
