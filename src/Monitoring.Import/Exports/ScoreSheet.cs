using Monitoring.Analysis.Scoring;

namespace Monitoring.Import.Exports;

/// <summary>The score table as XLSX, with the columns of the CSV. The name follows those of the first release.</summary>
public static class ScoreSheet
{
    private const int NameWidth = 40;

    /// <param name="nameOf">From an enterprise's code.</param>
    public static Task WriteAsync(
        Stream output, Engine engine, bool withRatios, IAsyncEnumerable<ScoreRow> rows, Func<string, string?> nameOf,
        CancellationToken cancellation) =>
        WriteAsync(output, new ScoreTable(engine.Methods, withRatios), rows, nameOf, cancellation);

    /// <param name="nameOf">From an enterprise's code.</param>
    public static Task WriteAsync(
        Stream output, ScoreTable table, IAsyncEnumerable<ScoreRow> rows, Func<string, string?> nameOf, CancellationToken cancellation)
    {
        var columns = table.Columns.Select(name => (name, Math.Max(12, name.Length + 4))).ToList();
        columns.Insert(table.ReleasedCount, ("name", NameWidth));
        return SheetWriter.WriteAsync(output, "Scores", columns, rows.Select(ValuesOf), cancellation);

        object?[] ValuesOf(ScoreRow row)
        {
            var values = table.ValuesOf(row);
            return [.. values[..table.ReleasedCount], nameOf(row.Enterprise), .. values[table.ReleasedCount..]];
        }
    }
}
