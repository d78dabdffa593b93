using Monitoring.Analysis.Statements;
using Monitoring.Import.Xbrl.Facts;
using static Monitoring.Import.Xbrl.Facts.Sums;

namespace Monitoring.Import.Xbrl.Taxonomies;

/// <summary>The <c>us-gaap</c> concepts of each item.</summary>
internal static class UsGaap
{
    public static Taxonomy Taxonomy { get; } = new("US GAAP", new()
    {
        [Item.TotalAssets] = TotalAssets,
        [Item.CurrentAssets] = facts => facts["AssetsCurrent"],
        [Item.FixedAssets] = facts => facts[
            "PropertyPlantAndEquipmentNet",
            "PropertyPlantAndEquipmentAndFinanceLeaseRightOfUseAssetAfterAccumulatedDepreciationAndAmortization",
            "PublicUtilitiesPropertyPlantAndEquipmentNet"],
        [Item.FixedAssetsGross] = facts => facts[
            "PropertyPlantAndEquipmentGross",
            "PropertyPlantAndEquipmentAndFinanceLeaseRightOfUseAssetBeforeAccumulatedDepreciationAndAmortization"],
        [Item.LongTermReceivables] = facts =>
            facts["AccountsReceivableNetNoncurrent", "LongTermAccountsNotesAndLoansReceivableNetNoncurrent"],
        [Item.Inventories] = Inventories,
        [Item.Receivables] = Receivables,
        [Item.TradeReceivables] = TradeReceivables,
        [Item.CurrentInvestments] = CurrentInvestments,
        [Item.Cash] = Cash,
        [Item.Equity] = Equity,
        [Item.ShareCapital] = facts =>
            facts["CommonStockValue", "CommonStocksIncludingAdditionalPaidInCapital", "CommonStockValueOutstanding"],
        [Item.RetainedEarnings] = RetainedEarnings,
        [Item.CurrentLiabilities] = UsGaapDebt.CurrentLiabilities,
        [Item.ShortTermDebt] = UsGaapDebt.ShortTerm,
        [Item.LongTermDebt] = UsGaapDebt.LongTerm,
        [Item.TradePayables] = facts => facts["AccountsPayableTradeCurrent", "AccountsPayableCurrent"],
        [Item.CurrentProvisions] = facts => facts["ContractWithCustomerLiabilityCurrent", "DeferredRevenueCurrent"],
        [Item.Revenue] = UsGaapIncome.Revenue,
        [Item.CostOfSales] = UsGaapIncome.CostOfSales,
        [Item.SellingAdminExpenses] = UsGaapIncome.SellingAdminExpenses,
        [Item.OperatingProfit] = UsGaapIncome.OperatingProfit,
        [Item.FinanceIncome] = UsGaapIncome.FinanceIncome,
        [Item.FinanceCosts] = UsGaapIncome.FinanceCosts,
        [Item.PretaxProfit] = UsGaapIncome.PretaxProfit,
        [Item.NetProfit] = UsGaapIncome.NetProfit,
        [Item.Depreciation] = UsGaapIncome.Depreciation,
        [Item.OperatingCashFlow] = facts =>
            facts["NetCashProvidedByUsedInOperatingActivities", "NetCashProvidedByUsedInOperatingActivitiesContinuingOperations"],
    });

    /// <summary>What stands between liabilities and equity, such as shares that their holders can make the company buy back.</summary>
    public static TaggedAmount? MezzanineEquity(FactColumn facts) =>
        facts["TemporaryEquityCarryingAmountIncludingPortionAttributableToNoncontrollingInterests"]
        ?? Sum(facts["TemporaryEquityCarryingAmountAttributableToParent"], facts["RedeemableNoncontrollingInterestEquityCarryingAmount"]);

    public static TaggedAmount? TotalAssets(FactColumn facts) => facts["Assets", "LiabilitiesAndStockholdersEquity"];

    public static TaggedAmount? Equity(FactColumn facts)
    {
        var withMinority = facts[
            "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest",
            "PartnersCapitalIncludingPortionAttributableToNoncontrollingInterest",
            "LimitedLiabilityCompanyLlcMembersEquityIncludingPortionAttributableToNoncontrollingInterest"];
        var owners = facts["StockholdersEquity", "PartnersCapital", "MembersEquity"]
            ?? facts["LimitedPartnersCapitalAccount"]?.Plus(
                facts["GeneralPartnersCapitalAccount"], facts["PreferredUnitsPreferredPartnersCapitalAccounts"]);
        var minority = facts[
            "MinorityInterest", "PartnersCapitalAttributableToNoncontrollingInterest", "MembersEquityAttributableToNoncontrollingInterest"];
        var netAssets = (TotalAssets(facts) - facts["Liabilities"])?.Less(MezzanineEquity(facts));
        return Best([withMinority, owners?.Plus(minority), owners], netAssets) ?? netAssets;
    }

    private static TaggedAmount? Inventories(FactColumn facts)
    {
        var materials = facts["InventoryRawMaterialsAndSuppliesNetOfReserves", "InventoryRawMaterialsAndSupplies"]
            ?? facts["InventoryRawMaterialsNetOfReserves", "InventoryRawMaterials", "InventoryRawMaterialsAndPurchasedPartsNetOfReserves"];
        var goods = facts["InventoryFinishedGoodsAndWorkInProcessNetOfReserves", "InventoryFinishedGoodsAndWorkInProcess"] ?? Sum(
            facts["InventoryFinishedGoodsNetOfReserves", "InventoryFinishedGoods"],
            facts["InventoryWorkInProcessNetOfReserves", "InventoryWorkInProcess"]);
        return facts["InventoryNet", "InventoryNetOfAllowancesCustomerAdvancesAndProgressBillings", "RetailRelatedInventoryMerchandise"]
            ?? facts["InventoryGross", "FIFOInventoryAmount"]?.Less(Sum(facts["InventoryValuationReserves"], facts["InventoryLIFOReserve"]))
            ?? Sum(materials, goods)
            ?? facts["RetailRelatedInventory", "EnergyRelatedInventory", "AirlineRelatedInventoryNet", "OtherInventoryNetOfReserves"];
    }

    private static TaggedAmount? TradeReceivables(FactColumn facts) =>
        facts["AccountsReceivableNetCurrent"]
        ?? (facts["AccountsReceivableGrossCurrent"] - facts["AllowanceForDoubtfulAccountsReceivableCurrent"]);

    private static TaggedAmount? Receivables(FactColumn facts)
    {
        var total = facts["ReceivablesNetCurrent", "AccountsNotesAndLoansReceivableNetCurrent", "AccountsAndOtherReceivablesNetCurrent"];
        var other = facts["NontradeReceivablesCurrent", "OtherReceivablesNetCurrent"];
        return TradeReceivables(facts) is { } trade ? TotalOrParts(total, trade, other) : total;
    }

    private static TaggedAmount? Cash(FactColumn facts) =>
        facts["CashAndCashEquivalentsAtCarryingValue"]
        ?? facts["Cash"]?.Plus(facts["CashEquivalentsAtCarryingValue"])
        ?? facts["CashCashEquivalentsRestrictedCashAndRestrictedCashEquivalents"];

    private static TaggedAmount? CurrentInvestments(FactColumn facts)
    {
        var availableForSale = facts[
            "AvailableForSaleSecuritiesCurrent", "AvailableForSaleSecuritiesDebtSecuritiesCurrent",
            "DebtSecuritiesAvailableForSaleExcludingAccruedInterestCurrent"];
        var heldToMaturity = facts[
            "HeldToMaturitySecuritiesCurrent", "DebtSecuritiesHeldToMaturityAmortizedCostAfterAllowanceForCreditLossCurrent",
            "DebtSecuritiesHeldToMaturityExcludingAccruedInterestAfterAllowanceForCreditLossCurrent"];
        var trading = facts["TradingSecuritiesCurrent", "TradingSecuritiesDebtCurrent"];
        var securities = facts["MarketableSecuritiesCurrent"]
            ?? Sum(facts["DebtSecuritiesCurrent"] ?? Sum(availableForSale, heldToMaturity, trading), facts["EquitySecuritiesFvNi"]);
        var besidesCash = facts["CashCashEquivalentsAndShortTermInvestments"] - facts["CashAndCashEquivalentsAtCarryingValue"];
        return UnlessNegative(besidesCash) ?? TotalOrParts(facts["ShortTermInvestments"], securities, facts["OtherShortTermInvestments"]);
    }

    /// <summary>A company in its development stage used to tag its deficit as a positive amount.</summary>
    private static TaggedAmount? RetainedEarnings(FactColumn facts) =>
        facts["RetainedEarningsAccumulatedDeficit"]
        ?? Sum(facts["RetainedEarningsUnappropriated"], facts["RetainedEarningsAppropriated"])
        ?? facts["DevelopmentStageEnterpriseDeficitAccumulatedDuringDevelopmentStage"]?.Magnitude.Negated
        ?? facts["AccumulatedDistributionsInExcessOfNetIncome"]?.Negated;
}
