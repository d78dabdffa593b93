using System.Globalization;
using Monitoring.Analysis.Checks;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>A list of cases as a spreadsheet, in the order given. Unknown values are empty cells.</summary>
internal static class CaseExport
{
    private static readonly Column[] Columns =
    [
        new("name", 40, view => view.Name),
        new("enterprise", 14, view => view.Enterprise),
        new("kind", 11, view => view.Kind.Word()),
        new("cohort", 9, view => view.Cohort),
        new("group", 16, view => view.Group),
        new("money_at_risk", 20, view => view.MoneyAtRisk),
        new("exposure", 20, view => view.Exposure),
        new("chance_of_failure", 18, view => view.ChanceOfFailure),
        new("rating_grade", 14, view => view.Rating?.Grade),
        new("period", 9, view => view.Period?.ToString()),
        new("alerts", 40, view => string.Join("; ", view.Alerts.Select(alert => alert.RuleName))),
        new("status", 9, view => view.Status.Word()),
        new("outcome", 16, view => view.Outcome?.Word()),
        new("owner", 22, view => view.Owner?.Name),
        new("due", 12, view => view.Due?.ToString("O", CultureInfo.InvariantCulture)),
        new("overdue", 10, view => view.Overdue ? "true" : "false"),
        new("muted_until", 21, view => view.MutedUntil?.ToString("u", CultureInfo.InvariantCulture)),
        new("last_comment", 60, view => view.LastComment?.Text),
        new("id", 38, view => view.Id.ToString()),
        new("flags", 30, view => view.Flags.Count == 0 ? null : FlagSet.Of(view.Flags).ToString()),
    ];

    private static (string Name, int Width)[] Headings => Array.ConvertAll(Columns, column => (column.Name, column.Width));

    public static Download Workbook(IEnumerable<CaseView> cases) => new(
        "cases.xlsx", SheetWriter.ContentType,
        (output, cancellation) => SheetWriter.WriteAsync(output, "Cases", Headings, RowsOf(cases), cancellation));

    public static Download Csv(IEnumerable<CaseView> cases) => new(
        "cases.csv", "text/csv; charset=utf-8",
        (output, cancellation) => CsvWriter.WriteAsync(output, Columns.Select(column => column.Name), RowsOf(cases), cancellation));

    private static IAsyncEnumerable<object?[]> RowsOf(IEnumerable<CaseView> cases) =>
        cases.Select(view => Array.ConvertAll(Columns, column => column.ValueOf(view))).ToAsyncEnumerable();

    private sealed record Column(string Name, int Width, Func<CaseView, object?> ValueOf);
}
