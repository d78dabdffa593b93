using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Exports;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Web.Text;

namespace Monitoring.Web.Portfolios;

/// <summary>The portfolio as a workbook for people, in the reader's language. The API's workbook has ids, and is for programs.</summary>
internal static class PortfolioWorkbook
{
    private const int NameWidth = 40;

    public static Task WriteAsync(Stream output, PortfolioExport export, CancellationToken cancellation)
    {
        var methods = export.Engine.Methods.Index().ToLookup(method => method.Item.Id == export.Method);
        var chosen = methods[true].Single();
        Column[] columns =
        [
            .. EnterpriseColumns(),
            .. MethodColumns(chosen.Item, chosen.Index),
            new(T("Change"), row => row.Shown.Change),
            .. RiskColumns(export.Engine.HomeCurrency),
            .. FigureColumns(),
            .. methods[false].SelectMany(method => MethodColumns(method.Item, method.Index)),
            .. Ratio.All.Select((ratio, index) => new Column(Names.Of(ratio.Id), row => ValueOf(row.Ratios[index]))),
        ];

        var headings = Array.ConvertAll(columns, column => (column.Caption, column.Width));
        var rows = export.Rows.Select(row => Array.ConvertAll(columns, column => column.Read(row)));
        return SheetWriter.WriteAsync(output, T("Portfolio"), headings, rows, cancellation);
    }

    private static Column[] EnterpriseColumns() =>
    [
        new(T("Enterprise"), row => row.Shown.Enterprise.Name ?? row.Shown.Enterprise.Code) { Width = NameWidth },
        new(T("Enterprise's code"), row => row.Shown.Enterprise.Code),
        new(T("Sector"), row => Industries.Of(row.Shown.Enterprise)) { Width = NameWidth },
        new(T("Group"), row => row.Shown.Enterprise.Group),
        new(T("Status"), row => Names.Status(row.Shown.Enterprise)),
        new(T("Period"), row => Show.Period(row.Shown.Now.Period)),
    ];

    private static Column[] RiskColumns(string currency) =>
    [
        new($"{RatingText.Name(KeyAmount.MoneyAtRisk)}, {currency}", row => Cents(row.Shown.Risk.MoneyAtRisk)),
        new(T("Exposure, {0}", currency), row => Cents(row.Shown.Risk.Exposure)),
        new($"{T("Chance of failure")}, %", row => 100 * row.Shown.Risk.ChanceOfFailure),
        new(T("Trend"), row => row.Shown.Risk.Trend is { } trend ? RatingText.Name(trend) : null),
        new(T("Why"), row => string.Join(' ', row.Reasons.Select(reason => Sentences.Of(reason.Message)))) { Width = NameWidth },
        new(T("Dormant"), row => row.Shown.Risk.Dormant ? T("Yes") : T("No")),
        new(T("Silent"), row => row.Shown.Silent ? T("Yes") : T("No")),
        new(T("Flags"), row => row.Shown.Flags.Count == 0 ? null : FlagText.Of(row.Shown.Flags)) { Width = NameWidth },
    ];

    private static double? Cents(double? amount) => amount is { } known ? Math.Round(known, 2) : null;

    private static IEnumerable<Column> MethodColumns(Method method, int index)
    {
        var name = Names.OfMethod(method.Id, method.Name);
        yield return new(T("{0}: score", name), row => row.Scores[index].Score);
        if (method.Grades.Count > 0)
            yield return new(T("{0}: grade", name), row => row.Scores[index].Grade is { } grade ? Names.Grade(grade.Id) : null);
    }

    private static IEnumerable<Column> FigureColumns()
    {
        yield return new(T("Currency"), row => row.Shown.Enterprise.Currency);
        foreach (var item in Item.All.ToArray())
        {
            var caption = item.IsFlow ? T("{0}, 12 months", Names.Of(item.Id)) : Names.Of(item.Id);
            yield return new(caption, row => row.Figures[item]);
        }

        foreach (var figure in Derived.All)
            yield return new(Names.Of(figure.Id), row => row.Figures[figure]);
    }

    private static object ValueOf(double ratio) => double.IsInfinity(ratio) ? Show.Value(null, ValueStates.Of(ratio)) : ratio;

    private sealed record Column(string Caption, Func<ExportedRow, object?> Read)
    {
        /// <summary>In letters, with room for the filter's button.</summary>
        public int Width { get; init; } = Math.Max(16, Caption.Length + 4);
    }
}
