using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Previews;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Sheets;

/// <param name="CopyTo">Parses the sheet.</param>
internal sealed record Worksheet(string Name, bool IsHidden, Action<SheetCells> CopyTo);

/// <summary>What XLSX and XLS have in common. Each sheet is read by its own layout.</summary>
internal static class Workbooks
{
    public static void Read(InputFile file, IReadOnlyList<Worksheet> sheets, CellStyles styles, Intake intake)
    {
        var waiting = new WaitingSheets(new(intake.Options), new());
        var filingsBefore = intake.Count;
        var text = new TextAllowance();
        foreach (var sheet in sheets)
        {
            var name = sheets.Count == 1 ? file.Name : $"{file.Name}, sheet {Excerpt.Of(sheet.Name)}";
            if (sheet.IsHidden)
            {
                intake.Notice(name, "skipped", UserMessage.Of("sheet-hidden", "Skipped. The sheet is hidden."));
                continue;
            }

            using var spool = new RowSpool();
            var cells = new SheetCells(spool, styles, text, intake.Cancellation);
            sheet.CopyTo(cells);
            cells.Finish();

            var table = new Table(name, spool.Open)
            {
                CountsDaysFrom1904 = styles.CountsDaysFrom1904,
                Sheet = sheets.Count == 1 ? null : PreviewLog.Shown(sheet.Name),
            };
            if (sheets.Count == 1)
                SheetRouter.Read(table, intake);
            else if (cells.HasRows)
                intake.Attempt(name, mayBeAnything: true, () => SheetRouter.Read(table, intake, waiting));
        }

        waiting.Forms.File(intake);
        waiting.Across.File(waiting.Forms.Titles, hasOtherStatements: intake.Count > filingsBefore, intake);
    }
}
