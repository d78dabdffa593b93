using Monitoring.Analysis.Statements;
using Monitoring.Import.Xbrl.Facts;
using static Monitoring.Import.Xbrl.Facts.Sums;

namespace Monitoring.Import.Xbrl.Taxonomies;

/// <summary>The <c>ifrs-full</c> concepts of each item, for reports and for the SEC's company facts alike.</summary>
internal static class Ifrs
{
    private static readonly string[] Employees = ["NumberOfEmployees", "AverageNumberOfEmployees"];

    public static Taxonomy Taxonomy { get; } = new("IFRS", new()
    {
        [Item.TotalAssets] = TotalAssets,
        [Item.CurrentAssets] = CurrentAssets,
        [Item.FixedAssets] = facts => facts["PropertyPlantAndEquipment", "PropertyPlantAndEquipmentIncludingRightofuseAssets"],
        [Item.LongTermReceivables] = facts => facts["NoncurrentReceivables", "NoncurrentTradeReceivables"],
        [Item.Inventories] = facts => facts["Inventories", "InventoriesTotal"],
        [Item.Receivables] = facts => TotalOrParts(
            facts["TradeAndOtherCurrentReceivables"], facts["CurrentTradeReceivables"], facts["OtherCurrentReceivables"]),
        [Item.TradeReceivables] = facts => facts["CurrentTradeReceivables"],
        [Item.CurrentInvestments] = CurrentInvestments,
        [Item.Cash] = facts => facts["CashAndCashEquivalents"] ?? facts["Cash"]?.Plus(facts["CashEquivalents"]),
        [Item.Equity] = Equity,
        [Item.ShareCapital] = facts => facts["IssuedCapital"],
        [Item.RetainedEarnings] = facts => facts["RetainedEarnings"]
            ?? facts["RetainedEarningsExcludingProfitLossForReportingPeriod"]?.Plus(facts["RetainedEarningsProfitLossForReportingPeriod"]),
        [Item.CurrentLiabilities] = CurrentLiabilities,
        [Item.ShortTermDebt] = facts => TaggedShortTermDebt(facts) ?? UntaggedShortTermDebt(facts),
        [Item.LongTermDebt] = LongTermDebt,
        [Item.TradePayables] = facts => facts["TradeAndOtherCurrentPayablesToTradeSuppliers", "TradeAndOtherCurrentPayables"],
        [Item.CurrentProvisions] = CurrentProvisions,
        [Item.NoncurrentProvisions] = NoncurrentProvisions,
        [Item.Headcount] = facts => facts[Employees],
        [Item.Revenue] = Revenue,
        [Item.CostOfSales] = facts => facts["CostOfSales"] ?? UnlessNegative(Revenue(facts) - facts["GrossProfit"]),
        [Item.SellingAdminExpenses] = SellingAdminExpenses,
        [Item.OperatingProfit] = facts => facts["ProfitLossFromOperatingActivities"],
        [Item.FinanceIncome] = facts => facts["FinanceIncome", "RevenueFromInterest"],
        [Item.FinanceCosts] = FinanceCosts,
        [Item.PretaxProfit] = PretaxProfit,
        [Item.NetProfit] = NetProfit,
        [Item.Depreciation] = Depreciation,
        [Item.OperatingCashFlow] = facts => facts[
            "CashFlowsFromUsedInOperatingActivities", "CashFlowsFromUsedInOperatingActivitiesContinuingOperations"],
    })
    {
        Scopes = ["", "ConsolidatedMember", "SeparateMember"],
        HeadcountConcepts = Employees,
    };

    private static TaggedAmount? TotalAssets(FactColumn facts) =>
        facts["Assets", "EquityAndLiabilities"] ?? (facts["NoncurrentAssets"] + CurrentAssets(facts));

    /// <summary>Assets held for sale are current, as in the statutory forms, also where they stand beside both subtotals.</summary>
    private static TaggedAmount? CurrentAssets(FactColumn facts)
    {
        var subtotal = facts[
            "CurrentAssetsOtherThanAssetsOrDisposalGroupsClassifiedAsHeldForSaleOrAsHeldForDistributionToOwners"];
        var forSale = facts[
            "NoncurrentAssetsOrDisposalGroupsClassifiedAsHeldForSaleOrAsHeldForDistributionToOwners",
            "NoncurrentAssetsOrDisposalGroupsClassifiedAsHeldForSale"];
        var total = facts["CurrentAssets"];
        return Best([total, total + forSale, subtotal?.Plus(forSale)], facts["Assets"] - facts["NoncurrentAssets"]);
    }

    private static TaggedAmount? CurrentLiabilities(FactColumn facts)
    {
        var subtotal = facts["CurrentLiabilitiesOtherThanLiabilitiesIncludedInDisposalGroupsClassifiedAsHeldForSale"];
        var forSale = facts["LiabilitiesIncludedInDisposalGroupsClassifiedAsHeldForSale"];
        var total = facts["CurrentLiabilities"]?.Magnitude;
        var implied = facts["Liabilities"] - facts["NoncurrentLiabilities"];
        return Best([total, total + forSale, subtotal?.Plus(forSale)], implied) ?? implied;
    }

    private static TaggedAmount? Equity(FactColumn facts)
    {
        var byHolders = facts["EquityAttributableToOwnersOfParent"]?.Plus(facts["NoncontrollingInterests"]);
        var netAssets = facts["NetAssetsLiabilities"] ?? (facts["Assets"] - facts["Liabilities"]?.Magnitude);
        return Best([facts["Equity"], byHolders], netAssets) ?? netAssets;
    }

    private static TaggedAmount? CurrentInvestments(FactColumn facts) =>
        facts["CurrentInvestments"]
        ?? Sum(
            facts["ShorttermDepositsNotClassifiedAsCashEquivalents"], facts["CurrentFinancialAssetsAtFairValueThroughProfitOrLoss"],
            facts["CurrentFinancialAssetsAtFairValueThroughOtherComprehensiveIncome", "CurrentFinancialAssetsAvailableforsale"],
            facts["CurrentHeldtomaturityInvestments"])
        ?? facts["OtherCurrentFinancialAssets", "CurrentFinancialAssetsAtAmortisedCost"];

    private static TaggedAmount? CurrentProvisions(FactColumn facts) => Sum(
        facts["CurrentProvisions"] ?? Sum(facts["CurrentProvisionsForEmployeeBenefits"], facts["OtherShorttermProvisions"]),
        facts["DeferredIncomeClassifiedAsCurrent", "CurrentContractLiabilities"]);

    private static TaggedAmount? NoncurrentProvisions(FactColumn facts) =>
        facts["NoncurrentProvisions"] ?? Sum(facts["NoncurrentProvisionsForEmployeeBenefits"], facts["OtherLongtermProvisions"]);

    private static TaggedAmount? TaggedShortTermDebt(FactColumn facts) =>
        TotalOrParts(
            facts["CurrentBorrowingsAndCurrentPortionOfNoncurrentBorrowings"],
            facts["ShorttermBorrowings"], facts["CurrentPortionOfLongtermBorrowings"])
        ?? Sum(
            facts["CurrentLoansReceivedAndCurrentPortionOfNoncurrentLoansReceived"],
            facts["CurrentBondsIssuedAndCurrentPortionOfNoncurrentBondsIssued"]);

    private static TaggedAmount? UntaggedShortTermDebt(FactColumn facts)
    {
        TaggedAmount?[] otherLines =
        [
            facts["TradeAndOtherCurrentPayables"]
                ?? Sum(facts["TradeAndOtherCurrentPayablesToTradeSuppliers"], facts["OtherCurrentPayables"]),
            CurrentProvisions(facts), facts["CurrentTaxLiabilitiesCurrent", "CurrentTaxLiabilities"], facts["CurrentLeaseLiabilities"],
            facts["CurrentPayablesOnSocialSecurityAndTaxesOtherThanIncomeTax"],
            facts["OtherCurrentLiabilities", "OtherCurrentNonfinancialLiabilities"],
        ];
        return UnlessNegative(facts["Borrowings"] - TaggedLongTermDebt(facts)) ?? ZeroIfExplained(CurrentLiabilities(facts), otherLines);
    }

    private static TaggedAmount? TaggedLongTermDebt(FactColumn facts) =>
        facts["LongtermBorrowings"]
        ?? Sum(facts["NoncurrentPortionOfNoncurrentLoansReceived"], facts["NoncurrentPortionOfNoncurrentBondsIssued"]);

    /// <summary>Some filers leave the current portion in their long-term borrowings, which the total of borrowings gives away.</summary>
    private static TaggedAmount? LongTermDebt(FactColumn facts)
    {
        var tagged = TaggedLongTermDebt(facts);
        var rest = UnlessNegative(facts["Borrowings"] - TaggedShortTermDebt(facts));
        if (tagged?.Value > rest?.Value && tagged.Value <= facts["Borrowings"]?.Value)
            return rest;

        TaggedAmount?[] otherLines =
        [
            NoncurrentProvisions(facts), facts["NoncurrentLeaseLiabilities"], facts["DeferredTaxLiabilities"], facts["NoncurrentPayables"],
            facts["OtherNoncurrentLiabilities", "OtherNoncurrentNonfinancialLiabilities"],
        ];
        return tagged ?? rest ?? ZeroIfExplained(facts["NoncurrentLiabilities"], otherLines);
    }

    private static TaggedAmount? Revenue(FactColumn facts)
    {
        TaggedAmount?[] candidates =
        [
            facts["Revenue"], facts["RevenueFromContractsWithCustomers"],
            Sum(facts["RevenueFromSaleOfGoods"], facts["RevenueFromRenderingOfServices"]),
        ];
        var implied = facts["GrossProfit"] + facts["CostOfSales"]?.Magnitude;
        if (candidates[0]?.FaultyFact is not null)
            return candidates[0];
        return Confirmed(candidates, implied) ?? Largest(candidates) ?? implied;
    }

    private static TaggedAmount? SellingAdminExpenses(FactColumn facts)
    {
        var selling = facts["DistributionCosts", "SellingExpense", "SalesAndMarketingExpense"]?.Magnitude;
        return facts["SellingGeneralAndAdministrativeExpense"]
            ?? facts["AdministrativeExpense", "GeneralAndAdministrativeExpense"]?.Magnitude.Plus(selling);
    }

    private static TaggedAmount? FinanceCosts(FactColumn facts)
    {
        var net = facts["FinanceIncomeCost"]?.Negated.Plus(facts["FinanceIncome"]);
        return facts["FinanceCosts", "InterestExpense", "AdjustmentsForFinanceCosts", "InterestExpenseOnBorrowings"] ?? UnlessNegative(net);
    }

    private static TaggedAmount? PretaxProfit(FactColumn facts)
    {
        var afterTax = facts["ProfitLossFromContinuingOperations"] ?? NetProfit(facts)?.Less(facts["ProfitLossFromDiscontinuedOperations"]);
        return facts["ProfitLossBeforeTax", "AccountingProfit"] ?? (afterTax + facts["IncomeTaxExpenseContinuingOperations"]);
    }

    private static TaggedAmount? NetProfit(FactColumn facts) =>
        facts["ProfitLoss"]
        ?? facts["ProfitLossAttributableToOwnersOfParent"]?.Plus(facts["ProfitLossAttributableToNoncontrollingInterests"]);

    /// <summary>Amortisation alone is no answer: the depreciation beside it then has a tag of the filer's own.</summary>
    private static TaggedAmount? Depreciation(FactColumn facts)
    {
        var total = Largest(
            facts["DepreciationAndAmortisationExpense"]?.Magnitude, facts["AdjustmentsForDepreciationAndAmortisationExpense"]);
        var depreciation = facts["AdjustmentsForDepreciationExpense", "DepreciationExpense"]
            ?? facts["DepreciationPropertyPlantAndEquipment"]?.Magnitude.Plus(facts["DepreciationRightofuseAssets"]?.Magnitude);
        var amortisation = facts[
            "AdjustmentsForAmortisationExpense", "AmortisationExpense", "AmortisationIntangibleAssetsOtherThanGoodwill"];
        var withImpairment = facts[
            "DepreciationAmortisationAndImpairmentLossReversalOfImpairmentLossRecognisedInProfitOrLoss",
            "AdjustmentsForDepreciationAndAmortisationExpenseAndImpairmentLossReversalOfImpairmentLossRecognisedInProfitOrLoss"];
        return depreciation is null ? total ?? withImpairment : TotalOrParts(total, depreciation.Magnitude, amortisation?.Magnitude);
    }
}
