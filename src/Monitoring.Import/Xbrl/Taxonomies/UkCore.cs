using Monitoring.Analysis.Statements;
using Monitoring.Import.Xbrl.Facts;
using static Monitoring.Import.Xbrl.Facts.Sums;

namespace Monitoring.Import.Xbrl.Taxonomies;

/// <summary>
/// The concepts of each item in the core taxonomy of the UK's Financial Reporting Council. A UK balance sheet subtracts its way down
/// to net assets, so it has no total of assets, and some filers tag what it subtracts as negative.
/// </summary>
internal static class UkCore
{
    private const string Employees = "AverageNumberEmployeesDuringPeriod";

    public static Taxonomy Taxonomy { get; } = new("FRC", new()
    {
        [Item.TotalAssets] = TotalAssets,
        [Item.CurrentAssets] = CurrentAssets,
        [Item.FixedAssets] = facts => facts["PropertyPlantEquipment"],
        [Item.FixedAssetsGross] = facts => facts["PropertyPlantEquipmentGrossCost"],
        [Item.Inventories] = Inventories,
        [Item.Receivables] = Debtors,
        [Item.TradeReceivables] = facts => ShortTerm(facts, "TradeDebtorsTradeReceivables") ?? facts["TradeDebtorsTradeReceivables"],
        [Item.CurrentInvestments] = facts => facts["CurrentAssetInvestments"],
        [Item.Cash] = Cash,
        [Item.Equity] = Equity,
        [Item.ShareCapital] = facts => facts["Equity@ShareCapital", "Equity@ShareCapitalOrdinaryShares"],
        [Item.RetainedEarnings] = facts => facts["Equity@RetainedEarningsAccumulatedLosses"],
        [Item.CurrentLiabilities] = CurrentLiabilities,
        [Item.ShortTermDebt] = facts => Debt(concept => ShortTerm(facts, concept)),
        [Item.LongTermDebt] = facts => Debt(concept => LongTerm(facts, concept)),
        [Item.TradePayables] = facts => ShortTerm(facts, "TradeCreditorsTradePayables") ?? facts["TradeCreditorsTradePayables"]?.Magnitude,
        [Item.NoncurrentProvisions] = Provisions,
        [Item.Headcount] = facts => facts[Employees]?.Magnitude,
        [Item.Revenue] = Revenue,
        [Item.CostOfSales] = facts => facts["CostSales"] ?? UnlessNegative(Revenue(facts) - facts["GrossProfitLoss"]),
        [Item.SellingAdminExpenses] = facts => Sum(facts["DistributionCosts"]?.Magnitude, facts["AdministrativeExpenses"]?.Magnitude),
        [Item.OperatingProfit] = facts => facts["OperatingProfitLoss"],
        [Item.FinanceIncome] = facts => facts["OtherInterestReceivableSimilarIncomeFinanceIncome"]?.Magnitude,
        [Item.FinanceCosts] = facts => facts["InterestPayableSimilarChargesFinanceCosts"],
        [Item.PretaxProfit] = PretaxProfit,
        [Item.NetProfit] = facts => facts["ProfitLoss"] ?? (PretaxProfit(facts) - facts["TaxTaxCreditOnProfitOrLossOnOrdinaryActivities"]),
        [Item.Depreciation] = Depreciation,
        [Item.OperatingCashFlow] = OperatingCashFlow,
    })
    {
        Scopes = ["Consolidated", ""],
        HeadcountConcepts = [Employees],
    };

    /// <summary>One amount may be tagged in each of these ways, so they are never added.</summary>
    private static TaggedAmount?[] ShortTermTags(FactColumn facts, string concept) =>
    [
        facts[$"{concept}@WithinOneYear"]?.Magnitude,
        facts[$"{concept}@CurrentFinancialInstruments@WithinOneYear"]?.Magnitude,
        facts[$"{concept}@CurrentFinancialInstruments"]?.Magnitude,
    ];

    private static TaggedAmount? ShortTerm(FactColumn facts, string concept) => Best(ShortTermTags(facts, concept), null);

    private static TaggedAmount? LongTerm(FactColumn facts, string concept) => facts[
        $"{concept}@AfterOneYear", $"{concept}@AfterOneYear@Non-currentFinancialInstruments",
        $"{concept}@Non-currentFinancialInstruments"]?.Magnitude;

    private static TaggedAmount? TotalAssets(FactColumn facts)
    {
        var byParts = Sum(FixedAssets(facts), TaggedCurrentAssets(facts), UnpaidCapital(facts));
        var creditors = Creditors(facts);
        var subtotal = facts["TotalAssetsLessCurrentLiabilities"];

        // A subtotal in brackets is sometimes tagged without its sign.
        return facts["TotalAssets"]
            ?? Confirmed([subtotal + creditors, creditors - subtotal], byParts)
            ?? (subtotal + creditors)
            ?? Largest(byParts, subtotal);
    }

    private static TaggedAmount? FixedAssets(FactColumn facts) => facts["FixedAssets", "Non-currentAssets"] ?? Sum(
        facts["IntangibleAssets"], facts["PropertyPlantEquipment"], facts["InvestmentProperty"], facts["InvestmentsFixedAssets"]);

    private static TaggedAmount? UnpaidCapital(FactColumn facts) => facts["CalledUpShareCapitalNotPaidNotExpressedAsCurrentAsset"];

    private static TaggedAmount? TaggedCurrentAssets(FactColumn facts)
    {
        var subtotal = facts["CurrentAssets"] ?? Sum(Inventories(facts), Debtors(facts), facts["CurrentAssetInvestments"], Cash(facts));
        return Sum(subtotal, facts["PrepaymentsAccruedIncomeNotExpressedWithinCurrentAssetSubtotal"]);
    }

    private static TaggedAmount? CurrentAssets(FactColumn facts) =>
        TaggedCurrentAssets(facts)
        ?? UnlessNegative(facts["NetCurrentAssetsLiabilities"] + Creditors(facts))
        ?? ZeroIfExplained(TotalAssets(facts), Sum(FixedAssets(facts), UnpaidCapital(facts)));

    /// <summary>Those that fall due within a year.</summary>
    private static TaggedAmount? Creditors(FactColumn facts)
    {
        var implied = UnlessNegative(TaggedCurrentAssets(facts) - facts["NetCurrentAssetsLiabilities"]);
        return Best([.. ShortTermTags(facts, "Creditors"), facts["CurrentLiabilities"]?.Magnitude], implied) ?? implied;
    }

    /// <summary>A company with no creditors, such as a dormant one, has no line for them.</summary>
    private static TaggedAmount? CurrentLiabilities(FactColumn facts) =>
        Creditors(facts) ?? ZeroIfExplained(TotalAssets(facts), Equity(facts)?.Plus(LaterLiabilities(facts)));

    private static TaggedAmount? Provisions(FactColumn facts) => facts["ProvisionsForLiabilitiesBalanceSheetSubtotal"]?.Magnitude;

    private static TaggedAmount? LaterLiabilities(FactColumn facts) =>
        Sum(LongTerm(facts, "Creditors"), Provisions(facts), facts["AccruedLiabilitiesNotExpressedWithinCreditorsSubtotal"]?.Magnitude);

    private static TaggedAmount? Equity(FactColumn facts)
    {
        var implied = facts["TotalAssetsLessCurrentLiabilities"]?.Less(LaterLiabilities(facts));
        return Best([facts["Equity"], facts["NetAssetsLiabilities"]], implied);
    }

    private static TaggedAmount? Inventories(FactColumn facts) => facts["TotalInventories", "Stocks"];

    private static TaggedAmount? Debtors(FactColumn facts) => facts["Debtors"] ?? ShortTerm(facts, "Debtors");

    private static TaggedAmount? Cash(FactColumn facts) => facts["CashBankOnHand", "CashCashEquivalents"];

    /// <param name="falling">Gives the part of a concept that falls due in the term that is wanted.</param>
    private static TaggedAmount? Debt(Func<string, TaggedAmount?> falling)
    {
        var banks = falling("BankBorrowingsOverdrafts") ?? Sum(falling("BankBorrowings"), falling("BankOverdrafts"));
        var byParts = Sum(banks, falling("OtherRemainingBorrowings"), falling("FinanceLeaseLiabilitiesPresentValueTotal"));
        return Largest(byParts, falling("TotalBorrowings"));
    }

    private static TaggedAmount? Revenue(FactColumn facts) => facts["TurnoverRevenue", "Revenue"];

    private static TaggedAmount? PretaxProfit(FactColumn facts) => facts["ProfitLossOnOrdinaryActivitiesBeforeTax", "ProfitLossBeforeTax"];

    private static TaggedAmount? Depreciation(FactColumn facts)
    {
        var tangible = facts["IncreaseFromDepreciationChargeForYearPropertyPlantEquipment", "DepreciationExpensePropertyPlantEquipment"];
        var intangible = facts["IncreaseFromAmortisationChargeForYearIntangibleAssets", "AmortisationExpenseIntangibleAssets"];
        return facts["DepreciationAmortisationExpense"] ?? Sum(tangible?.Magnitude, intangible?.Magnitude);
    }

    /// <summary>Some programs turn the signs of the three cash flows round, which the change in cash gives away.</summary>
    private static TaggedAmount? OperatingCashFlow(FactColumn facts)
    {
        var operating = facts["NetCashFlowsFromUsedInOperatingActivities"];
        var all = operating?.Plus(facts["NetCashFlowsFromUsedInInvestingActivities"], facts["NetCashFlowsFromUsedInFinancingActivities"]);
        var change = facts["IncreaseDecreaseInCashCashEquivalentsBeforeForeignExchangeDifferencesChangesInConsolidation"];
        return all is { Value: not 0 } && all.Negated.Matches(change) ? operating?.Negated : operating;
    }
}
