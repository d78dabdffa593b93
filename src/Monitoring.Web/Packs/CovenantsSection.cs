using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Covenants;
using Monitoring.Web.Packs.Pdf;

namespace Monitoring.Web.Packs;

/// <summary>The quarter's test of each covenant of the group and its members.</summary>
internal sealed class CovenantsSection(BoardPack pack, PdfPages pages)
{
    public void Write()
    {
        pages.WriteHeading(T("Covenants"), keptWith: pack.Covenants.Count == 0 ? 20 : 100);
        if (pack.Covenants.Count == 0)
        {
            pages.Write(T("No covenant of the group or of a member is tested in this quarter."), TextStyle.Body);
            return;
        }

        var table = new PdfTable(
            pages,
            new PdfColumn(T("Borrower"), 21),
            new PdfColumn(T("Covenant"), 41),
            new PdfColumn(T("Value"), 14, IsNumber: true),
            new PdfColumn(T("Headroom"), 11, IsNumber: true),
            new PdfColumn(T("Status"), 15));
        foreach (var (borrower, covenant, result) in pack.Covenants)
        {
            var terms = covenant.Terms;
            var about = PdfCell.Lines([CovenantText.Title(covenant.Name, covenant.Lender), CovenantText.Demand(terms)]);
            table.WriteRow(
                PackText.Cell(borrower), about.WithNote(CovenantText.Remarks(result)),
                CovenantText.Value(terms, result.Value, result.ValueState), CovenantText.Headroom(terms, result),
                PdfCell.Bold(CovenantText.Of(result.State), Palette.TextOf(CovenantText.LevelOf(result.State))));
        }

        table.End();
    }
}
