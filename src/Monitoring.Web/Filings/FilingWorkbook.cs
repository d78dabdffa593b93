using Monitoring.Import.Exports;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Core.Files;
using Monitoring.Web.Text;

namespace Monitoring.Web.Filings;

/// <summary>The grid of filings as a workbook for people, in the reader's language.</summary>
internal static class FilingWorkbook
{
    private const int PeriodWidth = 34;

    public static Download Of(FilingGrid grid, bool hasApproval)
    {
        List<(string Caption, int Width, Func<FilingRow, object?> Read)> columns =
        [
            (T("Enterprise's code"), 20, row => row.Enterprise),
            (T("Name"), 40, row => row.Name),
        ];
        if (grid.Groups.Count > 0)
            columns.Add((T("Group"), 20, row => row.Group));
        foreach (var (index, period) in grid.Periods.Index().Reverse())
            columns.Add((Show.Period(period), PeriodWidth, row => Words(row.Quarters[index], hasApproval)));

        var title = T("Filings");
        var headings = columns.ConvertAll(column => (column.Caption, column.Width));
        var rows = grid.Items.Select(row => columns.Select(column => column.Read(row)).ToArray()).ToAsyncEnumerable();
        return new("filings.xlsx", SheetWriter.ContentType, (output, stop) => SheetWriter.WriteAsync(output, title, headings, rows, stop));
    }

    private static string Words(FilingCell cell, bool hasApproval)
    {
        var name = FilingText.Name(cell.State, hasApproval);
        return FilingText.Note(cell) is { } note ? $"{name}, {note}" : name;
    }
}
