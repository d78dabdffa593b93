namespace Monitoring.Analysis.Reviews;

/// <summary>A review's cells as CSV gives them: the period, a column for each dimension, and then the figures.</summary>
public static class ReviewTable
{
    public static IReadOnlyList<string> ColumnsOf(Review review) =>
    [
        "period",
        .. review.Terms.By.Select(dimension => dimension.Id()),
        .. review.Columns.Select(column => column.Id),
        .. review.HiddenBy is null ? Array.Empty<string>() : ["hidden"],
    ];

    /// <summary>Each value is a string, a double, or null for unknown.</summary>
    public static IEnumerable<object?[]> RowsOf(Review review)
    {
        var columns = review.Columns;
        return review.Cells.Select(object?[] (row) =>
        [
            row.Period.ToString(),
            .. review.Terms.By.Select(row.Cell.LabelOf),
            .. columns.Select(column => (object?)row.FigureOf(column.Id)),
            .. review.HiddenBy is null ? Array.Empty<string>() : [row.Hidden ? "true" : "false"],
        ]);
    }
}
