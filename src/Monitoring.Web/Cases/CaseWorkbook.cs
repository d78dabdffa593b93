using Monitoring.Analysis.Ratings;
using Monitoring.Import.Exports;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Files;
using Monitoring.Web.Text;

namespace Monitoring.Web.Cases;

/// <summary>The list of cases as a workbook for people, in the reader's language. The API's has ids, and is for programs.</summary>
internal static class CaseWorkbook
{
    public static Download Of(IEnumerable<CaseView> cases, string currency, IReadOnlyList<string> sectors)
    {
        (string Caption, int Width, Func<CaseView, object?> Read)[] columns =
        [
            (T("Who"), 40, view => CaseText.Who(view, sectors)),
            (T("Enterprise's code"), 20, view => view.Enterprise),
            (T("Sector"), 40, view => view.Cohort is null ? null : Industries.Name(view.Cohort, sectors)),
            (T("Group"), 16, view => view.Group),
            ($"{RatingText.Name(KeyAmount.MoneyAtRisk)}, {currency}", 26, view => AsMoney(view.MoneyAtRisk)),
            ($"{RatingText.Name(KeyAmount.Exposure)}, {currency}", 22, view => AsMoney(view.Exposure)),
            (T("Chance of failure within a year"), 34, view => view.ChanceOfFailure),
            (Names.Of(Rating.MethodId, "Rating"), 12, view => view.Rating?.Grade),
            (T("Period"), 14, view => view.Period is { } period ? Show.Period(period) : null),
            (T("Open alerts"), 40, view => CaseText.Rules(view.Alerts)),
            (T("Status"), 30, CaseText.Status),
            (T("Owner|case"), 24, CaseText.Owner),
            (T("Due|case"), 26, view => view.Due is null ? null : CaseText.Due(view)),
            (T("Last comment"), 60, view => view.LastComment?.Text),
            (T("Flags"), 40, view => view.Flags.Count == 0 ? null : FlagText.Of(view.Flags)),
        ];

        var title = T("Cases");
        var headings = Array.ConvertAll(columns, column => (column.Caption, column.Width));
        var rows = cases.Select(view => Array.ConvertAll(columns, column => column.Read(view))).ToAsyncEnumerable();
        return new("cases.xlsx", SheetWriter.ContentType, (output, stop) => SheetWriter.WriteAsync(output, title, headings, rows, stop));
    }

    /// <summary>The writer formats a decimal as money. An amount that is too large for one stays a double.</summary>
    private static object? AsMoney(double? amount) => amount is > -1e28 and < 1e28 ? (decimal)amount.Value : amount;
}
