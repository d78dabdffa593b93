namespace Monitoring.Analysis.Custom;

/// <summary>
/// The ids that a tenant's own method may not take: those that were built in when tenants could first define methods.
/// Never add to this list. A tenant may already use any other id, and its policy must stay valid when a release builds that id in.
/// </summary>
internal static class ReservedIds
{
    private static readonly string[] Methods =
    [
        "bankruptcy_warning", "financial_potential", "life_cycle", "dynamic_normative", "balance_liquidity",
        "stability_3", "stability_9", "altman_1968", "altman_1983", "taffler", "davydova_belikov",
        "tereshchenko", "ben_dovbnia", "korobov", "early_warning",
    ];

    private static readonly string[] Ratios =
    [
        "pretax_return_on_assets", "return_on_equity", "return_on_production_assets", "gross_margin",
        "core_margin", "operating_margin", "investing_return", "financing_return", "asset_turnover",
        "fixed_asset_turnover", "current_asset_turnover", "inventory_turnover", "inventory_days",
        "receivables_turnover", "trade_receivables_turnover", "receivable_days", "liabilities_turnover",
        "payables_turnover", "trade_payables_turnover", "payable_days", "cash_turnover", "equity_turnover",
        "general_liquidity", "absolute_liquidity", "current_ratio", "quick_ratio", "hard_to_liquid_assets",
        "autonomy", "dependence", "leverage", "share_capital_share", "long_term_leverage", "manoeuvrability",
        "own_funds_to_inventories", "working_capital_to_inventories", "fixed_asset_fitness",
        "production_assets_share", "return_on_assets", "net_margin", "cash_ratio", "own_funds_provision",
        "long_term_funding", "equity_to_liabilities", "liquid_share", "receivables_quality",
        "working_capital_share", "revenue_per_head", "heads_per_current_assets", "labour_intensity",
    ];

    private static readonly string[] LifeCycleGroups = ["profitability", "activity", "liquidity", "stability"];

    private static readonly string[] Columns = ["enterprise", "name", "period", "cohort", "peers"];

    public static IReadOnlyList<string> All { get; } = [.. Methods, .. Ratios, .. LifeCycleGroups, .. Columns];

    /// <summary>Whether a built-in method or ratio with this id came after the first release.</summary>
    public static bool IsAdded(string id) => !All.Contains(id);
}
