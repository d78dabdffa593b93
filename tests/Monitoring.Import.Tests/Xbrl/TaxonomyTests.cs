using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using Monitoring.Import.Xbrl.Facts;
using Monitoring.Import.Xbrl.Taxonomies;

namespace Monitoring.Import.Tests.Xbrl;

/// <summary>Each case gives the facts of one column, and the amount that an item must have.</summary>
public sealed class TaxonomyTests
{
    private const string Pretax = "IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest";

    [Theory]
    [InlineData("revenue", "Revenues=300 SalesRevenueNet=900", 900)]
    [InlineData("revenue", "Revenues=1200 SalesRevenueNet=900 CostOfGoodsSold=540 GrossProfit=360", 900)]
    [InlineData("revenue", "Revenues=800 SalesRevenueNet=900 CostsAndExpenses=700 OperatingIncomeLoss=100", 800)]
    [InlineData("revenue", "Revenues=300 CostOfRevenue=540 GrossProfit=360", 900)]
    [InlineData("cost_of_sales", "Revenues=900 GrossProfit=360 CostOfRevenue=40", 540)]
    [InlineData("cost_of_sales", "CostOfRevenue=40 CostOfGoodsSold=500 CostOfServices=40", 540)]
    [InlineData("depreciation", "DepreciationDepletionAndAmortization=20 DepreciationAndAmortization=100 Depreciation=80", 100)]
    [InlineData("depreciation", "DepreciationDepletionAndAmortization=20 Depreciation=80 AmortizationOfIntangibleAssets=15", 95)]
    [InlineData("depreciation", "DepreciationAndAmortization=100 Depreciation=101 AmortizationOfIntangibleAssets=15", 100)]
    [InlineData("depreciation", "AmortizationOfIntangibleAssets=15", null)]
    [InlineData("operating_profit", "GrossProfit=360 OperatingExpenses=260", 100)]
    [InlineData("operating_profit", $"Revenues=900 CostsAndExpenses=820 {Pretax}=80 InterestExpense=20", null)]
    [InlineData(
        "operating_profit", $"Revenues=900 GrossProfit=360 SellingGeneralAndAdministrativeExpense=260 {Pretax}=80 InterestExpense=20", 100)]
    [InlineData(
        "operating_profit",
        $"Revenues=900 GrossProfit=360 SellingGeneralAndAdministrativeExpense=200 {Pretax}=80 InterestExpense=20", null)]
    [InlineData("finance_costs", "InterestIncomeExpenseNonoperatingNet=-20", 20)]
    [InlineData("finance_costs", "InterestIncomeExpenseNonoperatingNet=-20 InvestmentIncomeInterest=5", 25)]
    [InlineData("finance_costs", "InterestIncomeExpenseNonoperatingNet=20", 0)]
    [InlineData("finance_income", "InterestIncomeExpenseNonoperatingNet=20", 20)]
    [InlineData("pretax_profit", "NetIncomeLoss=70 IncomeTaxExpenseBenefit=20 IncomeLossFromDiscontinuedOperationsNetOfTax=10", 80)]
    [InlineData("net_profit", $"{Pretax}=80 IncomeTaxExpenseBenefit=20", 60)]
    [InlineData("net_profit", $"ProfitLoss=3 NetIncomeLoss=60 {Pretax}=80 IncomeTaxExpenseBenefit=20", 60)]
    [InlineData(
        "current_investments", "DebtSecuritiesAvailableForSaleExcludingAccruedInterestCurrent=150 HeldToMaturitySecuritiesCurrent=9", 159)]
    [InlineData("current_investments", "CashCashEquivalentsAndShortTermInvestments=250 CashAndCashEquivalentsAtCarryingValue=100", 150)]
    [InlineData("current_investments", "ShortTermInvestments=150 AvailableForSaleSecuritiesCurrent=90", 150)]
    [InlineData("inventories", "InventoryFinishedGoods=70 InventoryWorkInProcess=10 InventoryRawMaterials=20", 100)]
    [InlineData("receivables", "AccountsNotesAndLoansReceivableNetCurrent=125", 125)]
    [InlineData("receivables", "ReceivablesNetCurrent=5 AccountsReceivableNetCurrent=120", 120)]
    [InlineData("equity", "PartnersCapital=500 PartnersCapitalAttributableToNoncontrollingInterest=30", 530)]
    [InlineData("equity", "MembersEquity=500", 500)]
    [InlineData("equity", "Assets=1000 Liabilities=450 TemporaryEquityCarryingAmountAttributableToParent=50", 500)]
    [InlineData(
        "equity",
        "Assets=900 Liabilities=400 StockholdersEquity=500 StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest=7", 500)]
    [InlineData("retained_earnings", "RetainedEarningsUnappropriated=280 RetainedEarningsAppropriated=20", 300)]
    [InlineData("retained_earnings", "DevelopmentStageEnterpriseDeficitAccumulatedDuringDevelopmentStage=40", -40)]
    [InlineData("short_term_debt", "LinesOfCreditCurrent=30 LongTermDebtCurrent=20", 50)]
    [InlineData("short_term_debt", "NotesPayableCurrent=20 LongTermDebtCurrent=20", 20)]
    [InlineData("short_term_debt", "DebtCurrent=5 ShortTermBorrowings=30 LongTermDebtCurrent=20", 50)]
    [InlineData("short_term_debt", "LiabilitiesCurrent=200 AccountsPayableCurrent=150 AccruedLiabilitiesCurrent=50", 0)]
    [InlineData("short_term_debt", "LiabilitiesCurrent=200 AccountsPayableCurrent=150", null)]
    [InlineData("short_term_debt", "LiabilitiesCurrent=200 AccountsPayableCurrent=50 LongTermLineOfCredit=60", 0)]
    [InlineData("short_term_debt", "LiabilitiesCurrent=200 AccountsPayableCurrent=150 LongTermDebtNoncurrent=60", null)]
    [InlineData(
        "short_term_debt", "LiabilitiesCurrent=200 AccountsPayableCurrent=150 AccruedLiabilitiesCurrent=50 TaxesPayableCurrent=7", 0)]
    [InlineData("long_term_debt", "LongTermDebtNoncurrent=150 LongTermDebt=170", 150)]
    [InlineData("long_term_debt", "LongTermDebtAndCapitalLeaseObligations=150", 150)]
    [InlineData("long_term_debt", "LongTermNotesPayable=100 LongTermLineOfCredit=50", 150)]
    [InlineData("long_term_debt", "Liabilities=500 LiabilitiesCurrent=200 LongTermDebt=170 LongTermDebtCurrent=20", 150)]
    [InlineData("long_term_debt", "Liabilities=300 LiabilitiesCurrent=200 LongTermDebt=170", null)]
    [InlineData("long_term_debt", "Liabilities=300 LiabilitiesCurrent=200 OperatingLeaseLiabilityNoncurrent=100", 0)]
    public void Under_US_GAAP(string item, string facts, int? expected) => Assert.Equal(expected, Find(UsGaap.Taxonomy, item, facts));

    [Theory]
    [InlineData("total_assets", "NoncurrentAssets=400 CurrentAssets=600", 1000)]
    [InlineData(
        "current_assets",
        "Assets=900 NoncurrentAssets=300 CurrentAssets=550 NoncurrentAssetsOrDisposalGroupsClassifiedAsHeldForSale=50", 600)]
    [InlineData(
        "current_assets",
        "Assets=900 NoncurrentAssets=300 CurrentAssets=600 NoncurrentAssetsOrDisposalGroupsClassifiedAsHeldForSale=50", 600)]
    [InlineData("cash", "Cash=5 CashAndCashEquivalents=28", 28)]
    [InlineData("equity", "EquityAttributableToOwnersOfParent=500 NoncontrollingInterests=30", 530)]
    [InlineData("revenue", "Revenue=900 RevenueFromContractsWithCustomers=100", 900)]
    [InlineData("cost_of_sales", "Revenue=900 GrossProfit=360", 540)]
    [InlineData("short_term_debt", "ShorttermBorrowings=30 CurrentPortionOfLongtermBorrowings=20", 50)]
    [InlineData("short_term_debt", "CurrentLiabilities=200 TradeAndOtherCurrentPayables=190 CurrentLeaseLiabilities=10", 0)]
    [InlineData("short_term_debt", "CurrentLiabilities=200 TradeAndOtherCurrentPayables=150", null)]
    [InlineData("long_term_debt", "Borrowings=170 LongtermBorrowings=170 CurrentPortionOfLongtermBorrowings=20", 150)]
    [InlineData("depreciation", "AdjustmentsForDepreciationExpense=80 AdjustmentsForAmortisationExpense=15", 95)]
    [InlineData("depreciation", "AdjustmentsForAmortisationExpense=15", null)]
    public void Under_IFRS(string item, string facts, int? expected) => Assert.Equal(expected, Find(Ifrs.Taxonomy, item, facts));

    [Theory]
    [InlineData("total_assets", "TotalAssetsLessCurrentLiabilities=800 Creditors@WithinOneYear=-200 CurrentAssets=600", 1000)]
    [InlineData("total_assets", "TotalAssetsLessCurrentLiabilities=50 Creditors@WithinOneYear=200 CurrentAssets=150", 150)]
    [InlineData("total_assets", "FixedAssets=400 CurrentAssets=590 CalledUpShareCapitalNotPaidNotExpressedAsCurrentAsset=10", 1000)]
    [InlineData("current_assets", "CurrentAssets=560 PrepaymentsAccruedIncomeNotExpressedWithinCurrentAssetSubtotal=40", 600)]
    [InlineData("current_assets", "Debtors=100 CashBankOnHand=500", 600)]
    [InlineData("current_assets", "CalledUpShareCapitalNotPaidNotExpressedAsCurrentAsset=1 Equity=1", 0)]
    [InlineData(
        "current_liabilities", "Creditors@WithinOneYear=200 Creditors@CurrentFinancialInstruments=200 Creditors@AfterOneYear=9", 200)]
    [InlineData("current_liabilities", "CurrentAssets=600 NetCurrentAssetsLiabilities=400", 200)]
    [InlineData("current_liabilities", "CashBankOnHand=100 Equity=100", 0)]
    [InlineData("current_liabilities", "CashBankOnHand=100 Equity=60", null)]
    [InlineData("equity", "NetAssetsLiabilities=-30", -30)]
    [InlineData("equity", "TotalAssetsLessCurrentLiabilities=70 Creditors@AfterOneYear=100 Equity=30 NetAssetsLiabilities=-30", -30)]
    [InlineData("short_term_debt", "BankOverdrafts@WithinOneYear=18 BankBorrowings@CurrentFinancialInstruments=2 BankBorrowings=90", 20)]
    public void In_the_UK(string item, string facts, int? expected) => Assert.Equal(expected, Find(UkCore.Taxonomy, item, facts));

    [Theory]
    [InlineData(5, -90)]
    [InlineData(-5, 90)]
    public void UK_cash_flows_take_the_signs_that_explain_the_change_in_cash(int change, int expected)
    {
        var facts = "NetCashFlowsFromUsedInOperatingActivities=-90 NetCashFlowsFromUsedInInvestingActivities=95 "
            + $"IncreaseDecreaseInCashCashEquivalentsBeforeForeignExchangeDifferencesChangesInConsolidation={change}";

        Assert.Equal(expected, Find(UkCore.Taxonomy, "operating_cash_flow", facts));
    }

    private static decimal? Find(Taxonomy taxonomy, string item, string facts)
    {
        var column = new FactColumn();
        foreach (var (concept, value) in Facts.Pairs(facts))
            column.Add(new(concept, value));
        return taxonomy.Find(Item.Find(item)!, column)?.Value;
    }
}
