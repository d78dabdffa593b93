using Monitoring.Analysis.Methods;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Alerts;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>The open cases, with who works on each. Comments are left out, since they were not written for a board.</summary>
internal sealed class CasesSection(BoardPack pack, PdfPages pages)
{
    public void Write()
    {
        pages.WriteHeading(T("Open cases"), keptWith: pack.Cases.Count == 0 ? 20 : 90);
        if (pack.Cases.Count == 0)
        {
            pages.Write(T("Neither the group nor a member has an open case."), TextStyle.Body);
            return;
        }

        pages.Write(T("These were open on {0}, and may rest on later statements.", PackText.Time(pack.AsOf)), TextStyle.Note);
        var table = new PdfTable(
            pages,
            new PdfColumn(T("Enterprise"), 24),
            new PdfColumn(T("Alerts"), 36),
            new PdfColumn(T("Open since"), 13),
            new PdfColumn(T("Owner|case"), 14),
            new PdfColumn(T("Due|case"), 13));
        foreach (var open in pack.Cases)
        {
            table.WriteRow(
                PackText.Cell(open.Subject), PdfCell.Lines(open.Alerts.Select(LineOf)),
                Show.Day(DateOnly.FromDateTime(open.OpenedAt.UtcDateTime)), open.Owner ?? T("Nobody"), DueOf(open));
        }

        table.End();
    }

    private static string LineOf(CaseAlert alert) => $"{AlertText.Of(alert.Severity)}: {AlertText.RuleName(alert.RuleName)}";

    private static PdfCell DueOf(PackCase open) => open.IsOverdue
        ? PdfCell.Bold(T("{0}, overdue", Show.Day(open.Due)), Palette.TextOf(Level.Crisis))
        : Show.Day(open.Due);
}
