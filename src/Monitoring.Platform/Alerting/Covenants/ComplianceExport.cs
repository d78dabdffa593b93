using Monitoring.Analysis.Checks;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A compliance table as a spreadsheet, with a row for each covenant. Unknown values are empty cells.</summary>
internal static class ComplianceExport
{
    private static readonly Column[] Columns =
    [
        new("lender", 24, row => row.Covenant.Lender),
        new("period", 9, row => row.Test.Period.ToString()),
        new("enterprise", 14, row => row.Covenant.Enterprise),
        new("enterprise_name", 32, row => row.Covenant.EnterpriseName),
        new("group", 16, row => row.Covenant.Group),
        new("name", 28, row => row.Covenant.Name),
        new("measure", 22, row => row.Covenant.Measure),
        new("max", 16, row => (double?)row.Covenant.Max),
        new("min", 16, row => (double?)row.Covenant.Min),
        new("currency", 10, row => row.Covenant.Currency),
        new("state", 12, row => row.Test.State.Word()),
        new("value", 16, row => row.Test.Value),
        new("value_state", 16, row => row.Test.ValueState.Word()),
        new("headroom", 12, row => row.Test.Headroom),
        new("distance", 16, row => row.Test.Distance),
        new("money_headroom", 18, row => row.Test.MoneyHeadroom?.Amount),
        new("money_headroom_of", 20, row => row.Test.MoneyHeadroom?.Of),
        new("money_headroom_currency", 24, row => row.Test.MoneyHeadroom?.Currency),
        new("annualised", 12, row => row.Test.Annualised ? "true" : "false"),
        new("reason", 48, row => row.Test.Reason),
        new("waiver", 48, row => row.Test.Waiver?.Reason),
        new("id", 38, row => row.Covenant.Id.ToString()),
        new("flags", 32, row => row.Test.Flags.Count == 0 ? null : FlagSet.Of(row.Test.Flags).ToString()),
    ];

    private static (string Name, int Width)[] Headings => Array.ConvertAll(Columns, column => (column.Name, column.Width));

    public static Download Workbook(Compliance compliance) => new(
        $"compliance-{compliance.Period}.xlsx", SheetWriter.ContentType,
        (output, cancellation) => SheetWriter.WriteAsync(output, "Compliance", Headings, RowsOf(compliance), cancellation));

    public static Download Csv(Compliance compliance) => new(
        $"compliance-{compliance.Period}.csv", "text/csv; charset=utf-8",
        (output, cancellation) => CsvWriter.WriteAsync(output, Columns.Select(column => column.Name), RowsOf(compliance), cancellation));

    private static IAsyncEnumerable<object?[]> RowsOf(Compliance compliance) => compliance.Lenders
        .SelectMany(lender => lender.Rows)
        .Select(row => Array.ConvertAll(Columns, column => column.ValueOf(row)))
        .ToAsyncEnumerable();

    private sealed record Column(string Name, int Width, Func<ComplianceRow, object?> ValueOf);
}
