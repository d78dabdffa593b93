using Monitoring.Import.Xbrl.Facts;
using static Monitoring.Import.Xbrl.Facts.Sums;

namespace Monitoring.Import.Xbrl.Taxonomies;

/// <summary>
/// Debt under US GAAP. A filer tags no line for debt that it does not have, but its debt may also stand under a tag of its own, which
/// cannot be recognised. So debt that is not tagged is 0 only where the rest of the balance sheet shows that.
/// </summary>
internal static class UsGaapDebt
{
    public static TaggedAmount? CurrentLiabilities(FactColumn facts) =>
        facts["LiabilitiesCurrent"] ?? (facts["Liabilities"] - facts["LiabilitiesNoncurrent"]);

    public static TaggedAmount? ShortTerm(FactColumn facts)
    {
        if (TaggedShortTerm(facts) is { } tagged)
            return tagged;

        // A line of credit has no instalments, so where it is the only debt and is not current, nothing falls due within the year.
        if (TaggedLongTerm(facts) is { Value: > 0, Facts: [{ Concept: "LongTermLineOfCredit" }] } credit)
            return credit.Zeroed;

        var accrued = facts["AccruedLiabilitiesCurrent"]
            ?? Sum(facts["EmployeeRelatedLiabilitiesCurrent"], facts["OtherAccruedLiabilitiesCurrent"]);
        var payable = facts["AccountsPayableAndAccruedLiabilitiesCurrent"]
            ?? Sum(facts["AccountsPayableCurrent", "AccountsPayableTradeCurrent"], accrued);
        return ZeroIfExplained(
            CurrentLiabilities(facts), payable,
            facts["ContractWithCustomerLiabilityCurrent", "DeferredRevenueCurrent", "CustomerDepositsCurrent"],
            facts["TaxesPayableCurrent", "AccruedIncomeTaxesCurrent"], facts["DividendsPayableCurrent"],
            facts["OperatingLeaseLiabilityCurrent"], facts["OtherLiabilitiesCurrent"]);
    }

    public static TaggedAmount? LongTerm(FactColumn facts)
    {
        var liabilities = facts["Liabilities"] ?? (UsGaap.TotalAssets(facts) - UsGaap.Equity(facts))?.Less(UsGaap.MezzanineEquity(facts));
        var noncurrent = liabilities - CurrentLiabilities(facts);
        return TaggedLongTerm(facts) ?? FromAllDebt(facts, noncurrent) ?? ZeroIfExplained(noncurrent, OtherNoncurrentLines(facts));
    }

    private static TaggedAmount? TaggedShortTerm(FactColumn facts)
    {
        var maturities = CurrentMaturities(facts);
        var borrowings = facts["ShortTermBorrowings", "ShortTermBankLoansAndNotesPayable"] ?? Sum(
            facts["CommercialPaper"], facts["LinesOfCreditCurrent"], facts["OtherShortTermBorrowings"], facts["BankOverdrafts"]);
        var notes = facts["NotesAndLoansPayableCurrent"]
            ?? Sum(facts["NotesPayableCurrent", "NotesPayableToBankCurrent"], facts["LoansPayableCurrent", "LoansPayableToBankCurrent"]);

        // Some filers tag all their short-term debt as notes payable. The notes alone, tagged apart, give that away.
        if (borrowings is not null && borrowings.Value == (notes + maturities)?.Value)
            return facts["DebtCurrent"] ?? borrowings;

        // Notes stand for whichever of the two usual lines is missing, unless they only repeat the other.
        if (notes is not null && !notes.Matches(borrowings) && !notes.Matches(maturities) && (borrowings is null || maturities is null))
            return TotalOrParts(facts["DebtCurrent"], borrowings, maturities, notes);
        return TotalOrParts(facts["DebtCurrent"], borrowings, maturities);
    }

    private static TaggedAmount? CurrentMaturities(FactColumn facts) =>
        facts["LongTermDebtCurrent", "LongTermDebtAndCapitalLeaseObligationsCurrent"]
        ?? Sum(
            facts["SecuredDebtCurrent"], facts["UnsecuredDebtCurrent", "SeniorNotesCurrent"], facts["OtherLongTermDebtCurrent"],
            facts["ConvertibleDebtCurrent", "ConvertibleNotesPayableCurrent"]);

    private static TaggedAmount? TaggedLongTerm(FactColumn facts) =>
        facts["LongTermDebtNoncurrent", "LongTermDebtAndCapitalLeaseObligations"]
        ?? Sum(
            facts["LongTermNotesAndLoans"]
                ?? Sum(facts["LongTermNotesPayable", "SeniorLongTermNotes"], facts["LongTermLoansPayable", "LongTermLoansFromBank"])
                ?? Sum(facts["SecuredLongTermDebt"], facts["UnsecuredLongTermDebt"]),
            facts["LongTermLineOfCredit"], facts["ConvertibleDebtNoncurrent", "ConvertibleLongTermNotesPayable"],
            facts["OtherLongTermDebtNoncurrent"]);

    /// <summary>These tags include the current maturities, which belong to the short-term debt.</summary>
    private static TaggedAmount? FromAllDebt(FactColumn facts, TaggedAmount? noncurrentLiabilities)
    {
        var all = facts["LongTermDebt", "LongTermDebtAndCapitalLeaseObligationsIncludingCurrentMaturities"];
        var maturities = CurrentMaturities(facts) ?? facts["DebtCurrent"]?.Less(facts["ShortTermBorrowings", "CommercialPaper"]);
        var rest = all?.Less(maturities) ?? (facts["DebtLongtermAndShorttermCombinedAmount"] - TaggedShortTerm(facts));
        return rest?.Value <= noncurrentLiabilities?.Value ? UnlessNegative(rest) : null;
    }

    private static TaggedAmount?[] OtherNoncurrentLines(FactColumn facts) =>
    [
        facts["OperatingLeaseLiabilityNoncurrent"], facts["DeferredRentCreditNoncurrent"], facts["AccruedIncomeTaxesNoncurrent"],
        facts["ContractWithCustomerLiabilityNoncurrent", "DeferredRevenueNoncurrent"],
        facts["DeferredIncomeTaxLiabilitiesNet", "DeferredTaxLiabilitiesNoncurrent"],
        facts["PensionAndOtherPostretirementDefinedBenefitPlansLiabilitiesNoncurrent"], facts["OtherLiabilitiesNoncurrent"],
    ];
}
