using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Import.Forms;

/// <summary>A sum of statutory lines that is kept with a statement for the National Bank's models.</summary>
/// <param name="IsCorrection">
/// Whether it only corrects an item for the lines that the models leave out or take as stated. It is then 0 in a table that has no
/// column for those lines, since the item was read without them too.
/// </param>
/// <param name="OwnTerms">How many of its terms, from the first, show whether a table has its lines.</param>
internal sealed record LineSum(Item Item, Term[] Terms, bool IsCorrection, int OwnTerms);

/// <summary>How the lines of the forms since 2013 make up the items for which <see cref="Item.IsLineSum"/> holds.</summary>
internal static class LineSums
{
    private static readonly LineSum[] Balance =
    [
        Correction(AssetsForSale, "1200"), Correction(BillsIssued, "1605"), Correction(LiabilitiesForSale, "1700"),
        Correction(PensionFundAssets, "1800"), Sum(OtherAssets, "1000 1030 1035 1045 1050 1090 1155 1190"),
        Sum(OtherCurrentBalance, "1690 -1190"),
    ];

    private static readonly LineSum[] Income =
    [
        Correction(InsuranceClaims, "|2070|"),
        Correction(GrossResultGap, "2090 -|2095| -2000 -2010 |2050| |2070|") with { OwnTerms = 2 },
    ];

    private static readonly LineSum[] SmallIncome =
    [
        Correction(MicroOtherResult, "2160 -|2165|"), Sum(OtherIncome, "2160 2240"), Sum(OtherExpenses, "|2165| |2270|"),
    ];

    private static readonly HashSet<int> Summed =
        [.. Balance.Concat(Income).Concat(SmallIncome).SelectMany(sum => sum.Terms).Select(term => term.Line)];

    public static bool Has(int line) => Summed.Contains(line);

    public static LineSum[] Of(Form form, bool isSmall) => form switch
    {
        Form.Balance => Balance,
        Form.Income => isSmall ? SmallIncome : Income,
        _ => [],
    };

    /// <summary>The sums that a form replaces: those of its full and small kinds, which a form from before 2013 removes.</summary>
    public static IEnumerable<Item> CoveredBy(Form form)
    {
        if (form == Form.CashFlow)
            return [];
        return (form.IsBalance() ? Balance : [.. Income, .. SmallIncome]).Select(sum => sum.Item);
    }

    private static LineSum Correction(Item item, string lines) => Sum(item, lines) with { IsCorrection = true };

    private static LineSum Sum(Item item, string lines)
    {
        var terms = Lines.TermsOf(lines);
        return new LineSum(item, terms, IsCorrection: false, terms.Length);
    }
}
