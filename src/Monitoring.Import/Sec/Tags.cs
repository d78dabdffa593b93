using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Import.Sec;

/// <summary>
/// The US GAAP tags that make up each item, as alternatives, the best first. <c>A|B</c> is the first of them that is reported.
/// In <c>A + B</c> the first must be reported, and the second is added if it is, over the same span.
/// </summary>
internal static class Tags
{
    public const string NotesAlone = "NotesAndLoansPayableCurrent";

    private const string CurrentMaturities = "LongTermDebtCurrent|LongTermDebtAndCapitalLeaseObligationsCurrent";

    /// <summary>The two non-current totals are left to be derived: few companies tag them, and mezzanine equity is in neither.</summary>
    public static (Item Item, string[] Alternatives)[] OfItems { get; } =
    [
        (TotalAssets, ["Assets"]),
        (CurrentAssets, ["AssetsCurrent"]),
        (FixedAssets,
            ["PropertyPlantAndEquipmentNet",
                "PropertyPlantAndEquipmentAndFinanceLeaseRightOfUseAssetAfterAccumulatedDepreciationAndAmortization"]),
        (FixedAssetsGross, ["PropertyPlantAndEquipmentGross"]),
        (LongTermReceivables, ["AccountsReceivableNetNoncurrent"]),
        (Inventories, ["InventoryNet"]),
        (Receivables, ["ReceivablesNetCurrent", "AccountsReceivableNetCurrent + NontradeReceivablesCurrent|OtherReceivablesNetCurrent"]),
        (TradeReceivables, ["AccountsReceivableNetCurrent"]),
        (CurrentInvestments,
        [
            "ShortTermInvestments", "MarketableSecuritiesCurrent", "AvailableForSaleSecuritiesCurrent",
            "AvailableForSaleSecuritiesDebtSecuritiesCurrent",
        ]),
        (Cash, ["CashAndCashEquivalentsAtCarryingValue", "Cash", "CashCashEquivalentsRestrictedCashAndRestrictedCashEquivalents"]),
        (Equity, ["StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest", "StockholdersEquity + MinorityInterest"]),
        (ShareCapital, ["CommonStockValue", "CommonStocksIncludingAdditionalPaidInCapital"]),
        (RetainedEarnings, ["RetainedEarningsAccumulatedDeficit"]),
        (CurrentLiabilities, ["LiabilitiesCurrent"]),
        (ShortTermDebt, ["DebtCurrent", $"ShortTermBorrowings|ShortTermBankLoansAndNotesPayable|CommercialPaper + {CurrentMaturities}",
            CurrentMaturities]),

        // The tag LongTermDebt is left out: it includes the current maturities, which are in the short-term debt.
        (LongTermDebt,
        [
            "LongTermDebtNoncurrent", "LongTermDebtAndCapitalLeaseObligations",
            "LongTermNotesPayable|SeniorLongTermNotes|LongTermLoansPayable + LongTermLineOfCredit", "LongTermLineOfCredit",
            "ConvertibleDebtNoncurrent|ConvertibleLongTermNotesPayable",
        ]),
        (TradePayables, ["AccountsPayableTradeCurrent", "AccountsPayableCurrent"]),
        (CurrentProvisions, ["ContractWithCustomerLiabilityCurrent", "DeferredRevenueCurrent"]),
        (Revenue,
        [
            "Revenues", "RevenueFromContractWithCustomerExcludingAssessedTax", "RevenueFromContractWithCustomerIncludingAssessedTax",
            "SalesRevenueNet", "SalesRevenueGoodsNet + SalesRevenueServicesNet", "SalesRevenueServicesNet",
        ]),
        (CostOfSales, ["CostOfRevenue", "CostOfGoodsAndServicesSold", "CostOfGoodsSold + CostOfServices"]),
        (SellingAdminExpenses, ["SellingGeneralAndAdministrativeExpense", "GeneralAndAdministrativeExpense + SellingAndMarketingExpense"]),
        (OperatingProfit, ["OperatingIncomeLoss"]),
        (FinanceIncome, ["InvestmentIncomeInterestAndDividend", "InvestmentIncomeInterest"]),
        (FinanceCosts, ["InterestExpense", "InterestExpenseNonoperating", "InterestAndDebtExpense", "InterestExpenseDebt"]),
        (PretaxProfit,
        [
            "IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest",
            "IncomeLossFromContinuingOperationsBeforeIncomeTaxesMinorityInterestAndIncomeLossFromEquityMethodInvestments",
        ]),
        (NetProfit, ["ProfitLoss",
            "NetIncomeLoss|NetIncomeLossAvailableToCommonStockholdersBasic + NetIncomeLossAttributableToNoncontrollingInterest"]),
        (Depreciation, ["DepreciationDepletionAndAmortization", "DepreciationAmortizationAndAccretionNet", "DepreciationAndAmortization",
            "Depreciation"]),
        (OperatingCashFlow,
            ["NetCashProvidedByUsedInOperatingActivities", "NetCashProvidedByUsedInOperatingActivitiesContinuingOperations"]),
    ];
}
