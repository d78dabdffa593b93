using Monitoring.Analysis.Groups;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>Who has no statement or rate, whose filing is not settled, and whose figures are flagged.</summary>
internal sealed class DoubtsSection(BoardPack pack, PdfPages pages)
{
    public static string Title => T("Missing or flagged");

    public void Write()
    {
        // A missing statement is worded with its member's filing state, so its gap would only repeat that.
        var gaps = pack.Gaps.Where(gap => gap.Kind != GapKind.Statement).ToList();
        var codes = pack.Members.Select(member => member.Subject.Code).ToHashSet();
        var ofGroup = gaps.Where(gap => !codes.Contains(gap.Member)).Select(TextOf).ToList();
        var rows = pack.Members
            .OrderBy(member => member.Risk is not null)
            .Select(member => (member.Subject, Texts: DoubtsOf(member, gaps)))
            .Prepend((Subject: new PackSubject(Code: null, pack.Group), Texts: ofGroup))
            .Where(row => row.Texts.Count > 0)
            .ToList();

        pages.WriteHeading(Title, keptWith: rows.Count == 0 ? 20 : 90);
        if (rows.Count == 0)
        {
            pages.Write(T("Every member has filed, and no statement has an open flag."), TextStyle.Body);
            return;
        }

        var table = new PdfTable(pages, new PdfColumn(T("Enterprise"), 24), new PdfColumn(T("What is wrong"), 76));
        foreach (var (subject, texts) in rows)
            table.WriteRow(PackText.Cell(subject), new PdfCell(texts));
        table.End();
    }

    private static StyledText TextOf(GroupGap gap) => new(Sentences.Of(gap.UserMessage), TextStyle.Cell);

    private static string? FilingOf(FilingCell filing) => filing switch
    {
        { InForce: false, Proposal: ProposalStatus.Pending } => T("Its statement waits for approval, so none counts yet."),
        { InForce: false, Proposal: ProposalStatus.Returned } => T("Its statement was returned, so none counts yet."),
        { InForce: false, Due: { } due } => T("It has no statement for the quarter. Deadline: {0}.", Show.Day(due)),
        { InForce: false } => T("It has no statement for the quarter."),
        { Proposal: ProposalStatus.Pending } => T("A change of its statement waits for approval, and is not counted."),
        _ => null,
    };

    private static List<StyledText> DoubtsOf(PackMember member, List<GroupGap> gaps)
    {
        var texts = new List<StyledText>();
        if (FilingOf(member.Filing) is { } filing)
            texts.Add(new(filing, TextStyle.Cell));

        texts.AddRange(gaps.Where(gap => gap.Member == member.Subject.Code).Select(TextOf));
        foreach (var flag in member.Flags)
        {
            texts.Add(new($"{FlagText.Name(flag.Kind)}, {Show.Period(flag.Period)}", TextStyle.Cell));
            texts.Add(new(FlagText.Of(flag.Reasons), TextStyle.Note));
        }

        return texts;
    }
}
