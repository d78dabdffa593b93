using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Import.Exports;

/// <summary>The score table as XLSX, with the columns of the CSV and then the name.</summary>
public static class ScoreSheet
{
    private const int NameWidth = 40;

    /// <param name="nameOf">From an enterprise's code.</param>
    public static Task WriteAsync(
        Stream output, Engine engine, bool withRatios, IAsyncEnumerable<ScoreRow> rows, Func<string, string?> nameOf,
        CancellationToken cancellation)
    {
        var columns = new ScoreTable(engine.Methods, withRatios).Columns.Select(name => (name, Math.Max(12, name.Length + 4)))
            .Append(("name", NameWidth)).ToList();
        return SheetWriter.WriteAsync(output, "Scores", columns, rows.Select(ValuesOf), cancellation);

        object?[] ValuesOf(ScoreRow row) =>
        [
            row.Enterprise, row.Period.ToString(),
            .. engine.Methods.SelectMany((_, method) => new object?[] { row[method].Score, row[method].Grade?.Id }),
            .. (withRatios ? Ratio.All : []).Select(ratio => row.Member![ratio]), row.Cohort.Key.Cohort, row.Cohort.Norms.Peers,
            row.Cohort.Benchmark?.Name, nameOf(row.Enterprise),
        ];
    }
}
