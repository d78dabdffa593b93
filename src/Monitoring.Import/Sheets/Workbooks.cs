using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Printed;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Sheets;

/// <param name="CopyTo">Parses the sheet.</param>
internal sealed record Worksheet(string Name, bool IsHidden, Action<SheetCells> CopyTo);

/// <summary>What XLSX and XLS have in common. Each sheet is a table or a printed form.</summary>
internal static class Workbooks
{
    public static void Read(InputFile file, IReadOnlyList<Worksheet> sheets, CellStyles styles, Intake intake)
    {
        var forms = new FormBook(intake.Options);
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

            var table = new Table(name, spool.Open) { CountsDaysFrom1904 = styles.CountsDaysFrom1904 };
            if (sheets.Count == 1)
                TableReader.Read(table, intake);
            else if (cells.HasRows)
                intake.Attempt(name, mayBeAnything: true, () => TableReader.Read(table, intake, forms));
        }

        forms.File(intake);
    }
}
