using Monitoring.Import.Xbrl.Facts;
using static Monitoring.Import.Xbrl.Facts.Sums;

namespace Monitoring.Import.Xbrl.Taxonomies;

/// <summary>The income statement under US GAAP, where each line has several tags, and any of them may hold only a part.</summary>
internal static class UsGaapIncome
{
    public static TaggedAmount? Revenue(FactColumn facts)
    {
        var candidates = Revenues(facts);
        var byGrossProfit = Costs(facts).Select(cost => facts["GrossProfit"] + cost).ToArray();
        var byOperatingProfit = facts["OperatingIncomeLoss"] + facts["CostsAndExpenses"];
        var largest = Largest(candidates);
        if (largest?.FaultyFact is not null)
            return largest;

        TaggedAmount?[] largestFirst = [.. candidates.OrderByDescending(candidate => candidate?.Value)];
        if (Confirmed(largestFirst, [.. byGrossProfit, byOperatingProfit]) is { } confirmed)
            return confirmed;

        // The total stands under a tag of the filer's own if every standard one falls well short of the filing's sum.
        var implied = UnlessNegative(Largest(byGrossProfit));
        return largest is null || largest.Value < implied?.Value * 0.9m ? implied : largest;
    }

    public static TaggedAmount? CostOfSales(FactColumn facts)
    {
        var candidates = Costs(facts);
        var implied = UnlessNegative(Revenue(facts) - facts["GrossProfit"]);
        return Confirmed(candidates, implied) ?? implied ?? Largest(candidates);
    }

    public static TaggedAmount? SellingAdminExpenses(FactColumn facts)
    {
        var total = facts["SellingGeneralAndAdministrativeExpense"];
        var selling = facts["SellingAndMarketingExpense", "SellingExpense"];
        return facts["GeneralAndAdministrativeExpense"] is { } general ? TotalOrParts(total, general, selling) : total;
    }

    /// <summary>Many filers go from their costs straight to the profit before tax, with no subtotal between.</summary>
    public static TaggedAmount? OperatingProfit(FactColumn facts)
    {
        if (facts["OperatingIncomeLoss"] is { } tagged)
            return tagged;

        var revenue = Revenue(facts);
        var pretax = PretaxProfit(facts);
        var afterExpenses = facts["GrossProfit"] - facts["OperatingExpenses"];
        var afterAllCosts = revenue - facts["CostsAndExpenses"];
        var afterEachLine = (revenue - CostOfSales(facts) - SellingAdminExpenses(facts))?.Less(facts["ResearchAndDevelopmentExpense"]);

        var interest = Sum(FinanceIncome(facts), FinanceCosts(facts)?.Magnitude.Negated);
        var nonoperating = facts["NonoperatingIncomeExpense"];
        var confirmed = Confirmed(
            [afterExpenses, afterAllCosts, revenue - facts["OperatingExpenses"], afterEachLine],
            pretax - nonoperating, pretax - Sum(interest, facts["OtherNonoperatingIncomeExpense"]), pretax - Sum(interest, nonoperating));

        // Costs that lead straight to the profit before tax include the interest.
        return confirmed ?? afterExpenses ?? (afterAllCosts?.Matches(pretax) == true ? null : afterAllCosts);
    }

    public static TaggedAmount? FinanceIncome(FactColumn facts)
    {
        if (InterestIncome(facts) is { } tagged)
            return tagged;
        return InterestExpense(facts) is null && NetInterestIncome(facts) is { Value: > 0 } net ? net : null;
    }

    /// <summary>Where interest is tagged only net, a net income leaves no cost.</summary>
    public static TaggedAmount? FinanceCosts(FactColumn facts)
    {
        if (InterestExpense(facts) is { } tagged)
            return tagged;
        var cost = NetInterestIncome(facts)?.Negated.Plus(InterestIncome(facts));
        return cost?.Value < 0 ? cost.Zeroed : cost;
    }

    public static TaggedAmount? PretaxProfit(FactColumn facts)
    {
        var afterTax = facts["IncomeLossFromContinuingOperationsIncludingPortionAttributableToNoncontrollingInterest"]
            ?? NetProfit(facts)?.Less(facts["IncomeLossFromDiscontinuedOperationsNetOfTax"]);
        var byRegion = facts["IncomeLossFromContinuingOperationsBeforeIncomeTaxesDomestic"]
            + facts["IncomeLossFromContinuingOperationsBeforeIncomeTaxesForeign"];
        var implied = afterTax + facts["IncomeTaxExpenseBenefit"];
        return Best(PretaxProfits(facts), implied) ?? byRegion ?? implied;
    }

    public static TaggedAmount? NetProfit(FactColumn facts)
    {
        var owners = facts["NetIncomeLoss", "NetIncomeLossAvailableToCommonStockholdersBasic"];
        var withMinority = owners?.Plus(facts["NetIncomeLossAttributableToNoncontrollingInterest"]);
        var continuing = (Best(PretaxProfits(facts), null) - facts["IncomeTaxExpenseBenefit"])
            ?? facts["IncomeLossFromContinuingOperationsIncludingPortionAttributableToNoncontrollingInterest"];
        var implied = continuing?.Plus(facts["IncomeLossFromDiscontinuedOperationsNetOfTax"]);
        return Best([facts["ProfitLoss"], withMinority], implied) ?? implied;
    }

    public static TaggedAmount? Depreciation(FactColumn facts)
    {
        var total = Largest(
            facts["DepreciationDepletionAndAmortization"], facts["DepreciationAmortizationAndAccretionNet"],
            facts["DepreciationAndAmortization"]);
        var other = facts["OtherDepreciationAndAmortization", "CostOfGoodsAndServicesSoldDepreciationAndAmortization"];
        var depreciation = facts["Depreciation", "DepreciationNonproduction"];
        var byParts = depreciation is null ? total : TotalOrParts(total, depreciation, facts["AmortizationOfIntangibleAssets"]);
        return Largest(byParts, other);
    }

    private static TaggedAmount?[] Revenues(FactColumn facts) =>
    [
        facts["Revenues"],
        facts["RevenueFromContractWithCustomerExcludingAssessedTax", "RevenueFromContractWithCustomerIncludingAssessedTax"],
        facts["SalesRevenueNet"],
        Sum(facts["SalesRevenueGoodsNet"], facts["SalesRevenueServicesNet"]),
        facts["RegulatedAndUnregulatedOperatingRevenue", "RegulatedOperatingRevenue", "ElectricUtilityRevenue"],
        facts["RealEstateRevenueNet", "OilAndGasRevenue", "ContractsRevenue", "FoodAndBeverageRevenue", "HealthCareOrganizationRevenue"],
    ];

    private static TaggedAmount?[] Costs(FactColumn facts) =>
    [
        facts["CostOfRevenue"]?.Magnitude,
        facts["CostOfGoodsAndServicesSold", "CostOfGoodsAndServiceExcludingDepreciationDepletionAndAmortization"]?.Magnitude,
        Sum(
            facts["CostOfGoodsSold", "CostOfGoodsSoldExcludingDepreciationDepletionAndAmortization"],
            facts["CostOfServices", "CostOfServicesExcludingDepreciationDepletionAndAmortization"])?.Magnitude,
    ];

    private static TaggedAmount?[] PretaxProfits(FactColumn facts) =>
    [
        facts["IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest"],
        facts["IncomeLossFromContinuingOperationsBeforeIncomeTaxesMinorityInterestAndIncomeLossFromEquityMethodInvestments"],
    ];

    private static TaggedAmount? InterestIncome(FactColumn facts) =>
        facts["InvestmentIncomeInterestAndDividend", "InvestmentIncomeInterest"];

    private static TaggedAmount? InterestExpense(FactColumn facts) =>
        Largest(
            facts["InterestExpense"]?.Magnitude, facts["InterestExpenseNonoperating"]?.Magnitude,
            facts["InterestAndDebtExpense"]?.Magnitude)
        ?? facts["InterestExpenseDebt", "InterestExpenseBorrowings", "InterestExpenseLongTermDebt", "InterestExpenseOperating"];

    private static TaggedAmount? NetInterestIncome(FactColumn facts) =>
        facts["InterestIncomeExpenseNonoperatingNet", "InterestIncomeExpenseNet"];
}
