using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Groups;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>Each member's grade and money at risk.</summary>
internal sealed class MembersSection(BoardPack pack, PdfPages pages)
{
    public void Write()
    {
        pages.WriteHeading(T("Members|of a group"), keptWith: 130);
        pages.Write(
            T("The greatest money at risk comes first. Revenue and profit are for twelve months, before eliminations."), TextStyle.Note);

        var table = new PdfTable(
            pages,
            new PdfColumn(T("Enterprise"), 27),
            new PdfColumn(T("Stake"), 7, IsNumber: true),
            new PdfColumn(T("Grade"), 8.5),
            new PdfColumn(T("A year before"), 10.5),
            new PdfColumn(RatingText.Name(KeyAmount.Revenue), 14, IsNumber: true),
            new PdfColumn(RatingText.Name(KeyAmount.NetProfit), 14, IsNumber: true),
            new PdfColumn(RatingText.Name(KeyAmount.MoneyAtRisk), 14, IsNumber: true));
        table.WriteRow(PdfCell.Bold(T("Total")), "", "", "", "", "", PdfCell.Bold(Money(pack.MemberTotals.MoneyAtRisk)));
        foreach (var member in pack.Members)
        {
            table.WriteRow(
                PackText.Cell(member.Subject).WithNote(NoteOn(member)), GroupText.Stake(member.Stake), PackText.Cell(member.Risk?.Rating),
                PackText.Cell(member.YearBefore), Money(member.Revenue), Money(member.NetProfit), Money(member.Risk?.MoneyAtRisk));
        }

        table.End();

        var leftOut = pack.Members.Where(member => member.Risk?.MoneyAtRisk is null).Select(member => member.Subject.Name).ToList();
        if (leftOut.Count > 0)
            pages.Write(T("The total leaves out those whose money at risk is unknown: {0}.", Sentences.FirstFew(leftOut)), TextStyle.Note);
        if (pack.Assessment is not null)
            pages.Write(T("The total is not the group's money at risk, which rates the group as one enterprise."), TextStyle.Note);
    }

    private static string NoteOn(PackMember member)
    {
        string?[] notes =
        [
            member.IsConsolidated ? null : T("Not consolidated"),
            member.Risk is null ? T("No statement") : null,
            member.Flags.Count == 0 ? null : T("Figures in doubt"),
        ];
        return string.Join(" · ", notes.OfType<string>());
    }

    private string Money(double? amount) => Show.Money(amount, pack.Currency);
}
