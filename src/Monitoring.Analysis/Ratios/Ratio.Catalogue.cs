using static Monitoring.Analysis.Figures.Derived;
using static Monitoring.Analysis.Ratios.Degenerate;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Unit;

namespace Monitoring.Analysis.Ratios;

// A ratio declared here appears in the API, the exports and the cohort statistics. Each side is a product of terms.
public sealed partial class Ratio
{
    private static readonly List<Ratio> Declared = [];
    private static readonly Dictionary<string, Ratio> ById = [];

    public static readonly Ratio PretaxReturnOnAssets =
        new("1.1", "pretax_return_on_assets", "Pre-tax return on assets", Return, [PretaxProfit], [TotalAssets], Unknown);
    public static readonly Ratio ReturnOnEquity =
        new("1.2", "return_on_equity", "Return on equity", Return, [NetProfit], [Equity], Loss);
    public static readonly Ratio ReturnOnProductionAssets =
        new("1.3", "return_on_production_assets", "Return on production assets", Return,
            [PretaxProfit], [FixedAssets + Inventories], Loss);
    public static readonly Ratio GrossMargin =
        new("1.4", "gross_margin", "Gross margin", Return, [GrossProfit], [Revenue], Loss);
    public static readonly Ratio CoreMargin =
        new("1.5", "core_margin", "Core margin", Return, [GrossProfit - SellingAdminExpenses], [Revenue], Loss);
    public static readonly Ratio OperatingMargin =
        new("1.6", "operating_margin", "Operating margin", Return, [OperatingProfit], [Revenue], Loss);
    public static readonly Ratio InvestingReturn =
        new("1.7", "investing_return", "Investing return", Return, [InvestmentResult], [TotalAssets], Unknown);
    public static readonly Ratio FinancingReturn =
        new("1.8", "financing_return", "Financing return", Return, [FinanceIncome - FinanceCosts], [TotalAssets], Unknown);

    public static readonly Ratio AssetTurnover =
        new("2.1", "asset_turnover", "Asset turnover", Times, [Revenue], [TotalAssets], Unknown);
    public static readonly Ratio FixedAssetTurnover =
        new("2.2", "fixed_asset_turnover", "Fixed asset turnover", Times, [Revenue], [FixedAssets], Unknown);
    public static readonly Ratio CurrentAssetTurnover =
        new("2.3", "current_asset_turnover", "Current asset turnover", Times, [Revenue], [CurrentAssets], Unknown);
    public static readonly Ratio InventoryTurnover =
        new("2.4", "inventory_turnover", "Inventory turnover", Times, [CostOfSales], [Inventories], Unknown);
    public static readonly Ratio InventoryDays =
        new("2.5", "inventory_days", "Inventory days", Days, [365 * Inventories], [CostOfSales], Unknown) { LowerIsBetter = true };
    public static readonly Ratio ReceivablesTurnover =
        new("2.6", "receivables_turnover", "Receivables turnover", Times, [Revenue], [Receivables], Unknown);
    public static readonly Ratio TradeReceivablesTurnover =
        new("2.7", "trade_receivables_turnover", "Trade receivables turnover", Times, [Revenue], [TradeReceivables], Unknown);
    public static readonly Ratio ReceivableDays =
        new("2.8", "receivable_days", "Receivable days", Days, [365 * Receivables], [Revenue], Unknown) { LowerIsBetter = true };
    public static readonly Ratio LiabilitiesTurnover =
        new("2.9", "liabilities_turnover", "Liabilities turnover", Times, [Revenue], [Liabilities], Unknown);
    public static readonly Ratio PayablesTurnover =
        new("2.10", "payables_turnover", "Payables turnover", Times, [Revenue], [P1], Unknown);
    public static readonly Ratio TradePayablesTurnover =
        new("2.11", "trade_payables_turnover", "Trade payables turnover", Times, [CostOfSales], [TradePayables], Unknown);
    public static readonly Ratio PayableDays =
        new("2.12", "payable_days", "Payable days", Days, [365 * P1], [Revenue], Unknown) { LowerIsBetter = true };
    public static readonly Ratio CashTurnover =
        new("2.13", "cash_turnover", "Cash turnover", Times, [Revenue], [Cash], Unknown);
    public static readonly Ratio EquityTurnover =
        new("2.14", "equity_turnover", "Equity turnover", Times, [Revenue], [Equity], Unknown);

    public static readonly Ratio GeneralLiquidity =
        new("3.1", "general_liquidity", "General liquidity", Times,
            [A1 + (0.5m * A2) + (0.3m * A3)], [P1 + (0.5m * P2) + (0.3m * P3)], Cover);
    public static readonly Ratio AbsoluteLiquidity =
        new("3.2", "absolute_liquidity", "Absolute liquidity", Times, [A1], [CurrentLiabilities], Cover);
    public static readonly Ratio CurrentRatio =
        new("3.3", "current_ratio", "Current ratio", Times, [CurrentAssets], [CurrentLiabilities], Cover);
    public static readonly Ratio QuickRatio =
        new("3.4", "quick_ratio", "Quick ratio", Times, [CurrentAssets - Inventories], [CurrentLiabilities], Cover);
    public static readonly Ratio HardToLiquidAssets =
        new("3.5", "hard_to_liquid_assets", "Hard-to-sell to liquid assets", Times,
            [A4], [A1 + A2], Cover)
        { LowerIsBetter = true };

    public static readonly Ratio Autonomy =
        new("4.1", "autonomy", "Autonomy", Share, [Equity], [TotalAssets], Unknown);
    public static readonly Ratio Dependence =
        new("4.2", "dependence", "Dependence", Share, [Liabilities], [TotalAssets], Unknown) { LowerIsBetter = true };
    public static readonly Ratio Leverage =
        new("4.3", "leverage", "Leverage", Times, [Liabilities], [Equity], High) { LowerIsBetter = true };
    public static readonly Ratio ShareCapitalShare =
        new("4.4", "share_capital_share", "Share capital to assets", Share, [ShareCapital], [TotalAssets], Unknown);
    public static readonly Ratio LongTermLeverage =
        new("4.5", "long_term_leverage", "Long-term leverage", Times,
            [NoncurrentLiabilities], [Equity], High)
        { LowerIsBetter = true };
    public static readonly Ratio Manoeuvrability =
        new("4.6", "manoeuvrability", "Manoeuvrability of equity", Share, [OwnWorkingCapital], [Equity], Low);
    public static readonly Ratio OwnFundsToInventories =
        new("4.7", "own_funds_to_inventories", "Own funds to inventories", Times, [OwnWorkingCapital], [Inventories], Unknown);
    public static readonly Ratio WorkingCapitalToInventories =
        new("4.8", "working_capital_to_inventories", "Working capital to inventories", Times,
            [WorkingCapital], [Inventories], Unknown);
    public static readonly Ratio FixedAssetFitness =
        new("4.9", "fixed_asset_fitness", "Fitness of fixed assets", Share, [FixedAssets], [FixedAssetsGross], Unknown);
    public static readonly Ratio ProductionAssetsShare =
        new("4.10", "production_assets_share", "Share of production assets", Share,
            [FixedAssets + Inventories], [TotalAssets], Unknown);

    public static readonly Ratio ReturnOnAssets =
        new(null, "return_on_assets", "Return on assets", Return, [NetProfit], [TotalAssets], Unknown);
    public static readonly Ratio NetMargin =
        new(null, "net_margin", "Net margin", Return, [NetProfit], [Revenue], Loss);
    public static readonly Ratio CashRatio =
        new(null, "cash_ratio", "Cash ratio", Times, [Cash], [CurrentLiabilities], Cover);
    public static readonly Ratio OwnFundsProvision =
        new(null, "own_funds_provision", "Provision with own funds", Share, [OwnWorkingCapital], [CurrentAssets], Loss);
    public static readonly Ratio LongTermFunding =
        new(null, "long_term_funding", "Long-term funding", Share, [Equity + NoncurrentLiabilities], [TotalAssets], Unknown);
    public static readonly Ratio EquityToLiabilities =
        new(null, "equity_to_liabilities", "Equity to liabilities", Times, [Equity], [Liabilities], Cover);
    public static readonly Ratio LiquidShare =
        new(null, "liquid_share", "Share of liquid assets", Share, [A1], [CurrentAssets], Unknown);
    public static readonly Ratio ReceivablesQuality =
        new(null, "receivables_quality", "Quality of receivables", Share,
            [Receivables - OverdueReceivables], [Receivables], Unknown);
    public static readonly Ratio WorkingCapitalShare =
        new(null, "working_capital_share", "Share of working capital", Share, [WorkingCapital], [CurrentAssets], Loss);
    public static readonly Ratio RevenuePerHead =
        new(null, "revenue_per_head", "Revenue per head", MoneyPerPerson,
            [Revenue], [Headcount], Unknown)
        { DependsOnCurrency = true };
    public static readonly Ratio HeadsPerCurrentAssets =
        new(null, "heads_per_current_assets", "Heads per current assets", PeoplePerMoney, [Headcount], [CurrentAssets], Unknown)
        { DependsOnCurrency = true };
    public static readonly Ratio LabourIntensity =
        new(null, "labour_intensity", "Labour intensity", PeoplePerMoney,
            [Headcount, Revenue], [CostOfSales, FixedAssets + CurrentAssets], Unknown)
        { DependsOnCurrency = true };

    public static readonly Ratio NetDebtToEbitda =
        new(null, "net_debt_to_ebitda", "Net debt to EBITDA", Times, [NetDebt], [Ebitda], Cover)
        { LowerIsBetter = true, SoundFlows = [Depreciation] };
    public static readonly Ratio DebtToEquity =
        new(null, "debt_to_equity", "Debt to equity", Times, [Debt], [Equity], Cover) { LowerIsBetter = true };
    public static readonly Ratio InterestCover =
        new(null, "interest_cover", "Interest cover by EBITDA", Times, [Ebitda], [FinanceCosts], Cover)
        { SoundFlows = [Depreciation, FinanceCosts] };
    public static readonly Ratio DebtServiceCover =
        new(null, "debt_service_cover", "Debt service cover", Times, [Ebitda], [FinanceCosts + ShortTermDebt], Cover)
        { SoundFlows = [Depreciation, FinanceCosts] };
    public static readonly Ratio EbitdaMargin =
        new(null, "ebitda_margin", "EBITDA margin", Return, [Ebitda], [Revenue], Loss)
        { SoundFlows = [Depreciation, Revenue] };
    public static readonly Ratio EquityMultiplier =
        new(null, "equity_multiplier", "Equity multiplier", Times, [TotalAssets], [Equity], High) { LowerIsBetter = true };
}
