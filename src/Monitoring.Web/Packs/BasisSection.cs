using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Groups;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>The rates and eliminations that were used, and how to read the pack.</summary>
internal sealed class BasisSection(BoardPack pack, PdfPages pages)
{
    public void Write()
    {
        pages.WriteHeading(T("How the figures were made"));
        WriteRates();
        WriteEliminations();

        pages.WriteSubheading(T("How to read this pack"));
        string[] notes =
        [
            T("This is a management consolidation, with no goodwill and no unrealised profit. It is not audited."),
            T("A member is added in full if every stake above it exceeds 50%. Equity and profit include the minorities' share."),
            T("Grades run from A, very strong, to G, in deep distress. They follow version {0} of the policy.", pack.PolicyVersion),
            T("Money at risk is the chance of failure times the exposure: the amount that was entered, or else the liabilities."),
            T("The chance is for one year, and is indicative."),
            T("A dash stands for what is unknown or does not apply, and never for 0."),
        ];
        foreach (var note in notes)
            pages.WriteBullet(note, TextStyle.Cell);
    }

    private static string RateText(decimal? rate) => rate is null ? T("No rate") : Show.Rate((double)rate);

    private void WriteRates()
    {
        pages.WriteSubheading(T("Exchange rates"));
        if (pack.Rates.Count == 0)
        {
            pages.Write(T("Every member reports in {0}, so no rate is needed.", pack.Currency), TextStyle.Cell);
            return;
        }

        pages.Write(
            T("{0} for one unit. Balances are translated at the closing rate, and flows at the average of twelve months.", pack.Currency),
            TextStyle.Note);
        var now = Show.Period(pack.Period);
        var before = Show.Period(pack.Period.YearBefore);
        var table = new PdfTable(
            pages,
            new PdfColumn(T("Currency"), 2),
            new PdfColumn(T("Closing, {0}", now), 4, IsNumber: true),
            new PdfColumn(T("Average, {0}", now), 4, IsNumber: true),
            new PdfColumn(T("Closing, {0}", before), 4, IsNumber: true),
            new PdfColumn(T("Average, {0}", before), 4, IsNumber: true));
        foreach (var rate in pack.Rates)
        {
            table.WriteRow(
                rate.Currency, RateText(rate.Now.Closing), RateText(rate.Now.Average), RateText(rate.YearBefore.Closing),
                RateText(rate.YearBefore.Average));
        }

        table.End();
    }

    private void WriteEliminations()
    {
        pages.WriteSubheading(T("Eliminations"));
        if (pack.Eliminations.Count == 0)
        {
            pages.Write(T("None was entered, so any trade or loans between members are counted in the figures."), TextStyle.Cell);
            return;
        }

        foreach (var (kind, amount) in pack.Eliminations)
            pages.WriteBullet($"{GroupText.Name(kind)}: {Show.Money((double)amount, pack.Currency)}", TextStyle.Cell);
    }
}
