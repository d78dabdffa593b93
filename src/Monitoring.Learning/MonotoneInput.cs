using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>
/// An input that a new model may use, and the way in which it gets worse. An input is listed only if no figure can improve it by
/// getting worse. That leaves out a margin, which rises when revenue falls, and a loss over liabilities, which shrinks as they grow.
/// The other inputs remain for the models that were fitted with them.
/// </summary>
internal sealed record MonotoneInput(string Id, bool IsLowerBetter)
{
    private static readonly string[] BetterWhenHigher =
    [
        "rating", "revenue_size", "net_profit_size", "market_cap_size",
        "market_to_liabilities", "market_to_current_liabilities", "market_to_assets", "loss_to_market_value", "market_cap_growth",
        "market_cap_growth_year_before", "market_to_liabilities_year_before",
        "autonomy", "retained_earnings_to_assets", "return_on_assets", "pretax_return_on_assets", "operating_profit_to_assets",
        "gross_profit_to_assets", "ebitda_to_assets", "cash_flow_to_assets", "asset_turnover", "loss_to_current_assets",
        "positive_ebitda_to_liabilities", "working_capital_to_assets", "liquid_to_assets", "current_ratio", "quick_ratio", "cash_ratio",
        "revenue_growth", "equity_growth", "retained_earnings_growth", "operating_profit_growth", "net_profit_growth", "cash_growth",
        "current_assets_growth", "autonomy_change", "return_on_assets_change", "current_ratio_change",
        "autonomy_year_before", "return_on_assets_year_before", "current_ratio_year_before",
    ];

    private static readonly string[] BetterWhenLower =
    [
        "liabilities_size", "dependence", "current_liabilities_to_assets", "debt_to_assets", "finance_costs_to_assets",
        "liabilities_growth", "current_liabilities_growth",
    ];

    public static IReadOnlyList<MonotoneInput> All { get; } =
    [
        .. BetterWhenHigher.Select(id => new MonotoneInput(id, IsLowerBetter: false)),
        .. BetterWhenLower.Select(id => new MonotoneInput(id, IsLowerBetter: true)),
    ];

    /// <summary>Those of the fallback, which need neither a market value nor peers.</summary>
    public static IReadOnlyList<MonotoneInput> OfStatements { get; } =
        [.. All.Where(input => !input.IsRankedAmongPeers)];

    /// <summary>Its place in <see cref="WarningInput.All"/>.</summary>
    public int Index { get; } = WarningInput.IndexOf(Id);

    public bool IsRankedAmongPeers { get; } = !WarningInput.All[WarningInput.IndexOf(Id)].NeedsOnlyStatements;
}
