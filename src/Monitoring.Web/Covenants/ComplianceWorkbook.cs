using Monitoring.Analysis.Scoring;
using Monitoring.Import.Exports;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Core.Files;
using Monitoring.Web.Text;

namespace Monitoring.Web.Covenants;

/// <summary>The compliance table as a workbook for people, in the reader's language. The API's has ids, and is for programs.</summary>
internal static class ComplianceWorkbook
{
    public static Download Of(Compliance compliance)
    {
        (string Caption, int Width, Func<ComplianceRow, object?> Read)[] columns =
        [
            (T("Lender"), 24, row => row.Covenant.Lender),
            (T("Period"), 14, row => Show.Period(row.Test.Period)),
            (T("Facility"), 28, row => row.Covenant.Name),
            (T("Borrower"), 32, row => CovenantText.Borrower(row.Covenant)),
            (T("Condition"), 40, row => CovenantText.Demand(row.Covenant.Terms)),
            (T("Status"), 18, row => CovenantText.Of(row.Test.State)),
            (T("Value"), 20, row => ValueOf(row.Test)),
            ($"{T("Headroom")}, %", 14, row => row.Test.Headroom * 100),
            (T("Distance to the bound"), 22, row => row.Test.Distance),
            (T("Headroom in money"), 22, row => row.Test.MoneyHeadroom?.Amount),
            (T("Currency"), 10, row => row.Test.MoneyHeadroom?.Currency ?? row.Covenant.Currency),
            (T("Remarks"), 70, row => CovenantText.Remarks(row.Test)),
        ];

        var title = T("Covenants");
        var headings = Array.ConvertAll(columns, column => (column.Caption, column.Width));
        var rows = compliance.Lenders
            .SelectMany(lender => lender.Rows)
            .Select(row => Array.ConvertAll(columns, column => column.Read(row)))
            .ToAsyncEnumerable();
        return new(
            $"compliance-{compliance.Period}.xlsx", SheetWriter.ContentType,
            (output, stop) => SheetWriter.WriteAsync(output, title, headings, rows, stop));
    }

    private static object? ValueOf(CovenantResult test) =>
        test.ValueState is ValueState.UnboundedHigh or ValueState.UnboundedLow ? Show.Value(null, test.ValueState) : test.Value;
}
