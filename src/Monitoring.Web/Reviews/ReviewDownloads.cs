using Monitoring.Analysis.Reviews;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Reports.Reviews;
using Monitoring.Web.Text;

namespace Monitoring.Web.Reviews;

/// <summary>The review's files, in the reader's language.</summary>
internal static class ReviewDownloads
{
    public static async Task<Download> WorkbookAsync(
        ReviewQuery query, bool publish, Caller caller, ReviewReader reader, CancellationToken cancellation)
    {
        var made = await reader.MakeAsync(query, caller, progress: null, cancellation);
        return (publish ? made.ForPublication(cancellation) : made).Workbook(ReviewWords.ForWorkbook);
    }

    public static Download Enterprises(List<CellEnterprise> enterprises)
    {
        static object? Money(double? amount) => amount is { } known ? decimal.CreateSaturating(known) : null;

        (string Name, int Width, Func<CellEnterprise, object?> ValueOf)[] columns =
        [
            (T("Code"), 14, enterprise => enterprise.Enterprise),
            (T("Name"), 40, enterprise => enterprise.Name),
            (T("Grade"), 14, enterprise => enterprise.Verdict?.Grade is { } grade ? Names.Grade(grade) : null),
            (T("Sector"), 40, enterprise => ReviewWords.Label(Dimension.Sector, enterprise.Labels.Sector!)),
            (T("Size"), 14, enterprise => ReviewWords.Label(Dimension.Size, enterprise.Labels.Size!)),
            (T("Region"), 20, enterprise => ReviewWords.Label(Dimension.Region, enterprise.Labels.Region!)),
            (Names.Of("liabilities"), 20, enterprise => Money(enterprise.Liabilities)),
            (Names.Of("revenue"), 20, enterprise => Money(enterprise.Revenue)),
            (Names.Of("net_profit"), 20, enterprise => Money(enterprise.NetProfit)),
            (Names.Of("flagged", "Flagged"), 14, enterprise => enterprise.Flagged ? T("Yes") : null),
        ];
        var headings = Array.ConvertAll(columns, column => (column.Name, column.Width));
        var rows = enterprises.Select(enterprise => Array.ConvertAll(columns, column => column.ValueOf(enterprise))).ToAsyncEnumerable();
        return new Download(
            "review-enterprises.xlsx", SheetWriter.ContentType,
            (output, cancellation) => SheetWriter.WriteAsync(output, T("Enterprises"), headings, rows, cancellation));
    }
}
