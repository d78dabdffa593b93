using System.Globalization;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Reviews;
using Monitoring.Host.Assess;

namespace Monitoring.Host.Reviews;

/// <summary>A review's main columns for the terminal, with its method below.</summary>
internal static class ReviewText
{
    private static readonly string[] Shown =
    [
        "enterprises", "not_filed", "dormant", "flagged", "unscored", "liabilities", "revenue", "crisis_share",
        "crisis_liabilities_share",
    ];

    public static void Write(Review review, Policy policy, TextWriter output)
    {
        var by = review.Terms.By;
        var ratios = review.Columns.Where(column => column.Ratio is not null);
        var columns = Shown.Select(id => review.Columns.First(column => column.Id == id)).Concat(ratios).ToList();
        var rows = review.Cells.Concat(by.Count == 0 ? [] : review.Totals).OrderBy(row => row.Period);

        GridCell[] header = ["period", .. by.Select(dimension => Cell(dimension.Id())), .. columns.Select(column => Cell(column.Id))];
        GridCell[] CellsOf(ReviewRow row) =>
        [
            row.Period.ToString(),
            .. by.Select(dimension => Cell(row.Cell.LabelOf(dimension) ?? "all")),
            .. columns.Select(column => Cell(row.Hidden ? "hidden" : TextOf(row.FigureOf(column.Id), column, review.Currency))),
        ];

        TextGrid.Write([header, .. rows.Select(CellsOf)], output, inColour: false);
        output.WriteLine();
        foreach (var note in ReviewNotes.Of(review, policy))
            output.WriteLine(TableText.Plain(note.Text));
    }

    private static GridCell Cell(string text) => text;

    private static string TextOf(double? figure, ReviewColumn column, string currency) => (figure, column.Kind) switch
    {
        (null, _) => "-",
        ({ } count, MeasureKind.Count) => count.ToString("N0", CultureInfo.InvariantCulture),
        ({ } amount, MeasureKind.Money) => TableText.Money(amount, currency),
        ({ } share, MeasureKind.Share) => TableText.Chance(share),
        ({ } value, _) => TableText.Number(value),
    };
}
