using Monitoring.Analysis.Scenarios;

namespace Monitoring.Import.Exports;

/// <summary>A scenario's results, with a row for each enterprise.</summary>
public static class StressSheet
{
    public static Task WriteCsvAsync(Stream output, IAsyncEnumerable<StressRun> runs, CancellationToken cancellation) =>
        CsvWriter.WriteAsync(output, StressTable.Columns, runs.Select(StressTable.ValuesOf), cancellation);

    public static Task WriteXlsxAsync(Stream output, IAsyncEnumerable<StressRun> runs, CancellationToken cancellation)
    {
        var columns = StressTable.Columns.Select(name => (name, Math.Max(14, name.Length + 4))).ToList();
        return SheetWriter.WriteAsync(output, "Scenario", columns, runs.Select(ValuesOf), cancellation);
    }

    /// <summary>The writer gives decimals the format of money, and doubles that of a score.</summary>
    private static object?[] ValuesOf(StressRun run) =>
    [
        .. StressTable.ValuesOf(run).Zip(StressTable.Columns, (value, column) =>
            value is double amount && IsMoney(column) ? decimal.CreateSaturating(amount) : value),
    ];

    private static bool IsMoney(string column) =>
        !column.EndsWith("rating", StringComparison.Ordinal) && !column.StartsWith("scenario_", StringComparison.Ordinal);
}
