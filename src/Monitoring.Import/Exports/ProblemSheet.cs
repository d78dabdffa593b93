namespace Monitoring.Import.Exports;

/// <summary>An import's problems as a spreadsheet, to sort and to pass on to whoever mends the file.</summary>
public static class ProblemSheet
{
    private static readonly (string Name, int Width)[] Columns =
    [
        ("severity", 11), ("file", 32), ("row", 8), ("column", 22), ("value", 18), ("enterprise", 14), ("period", 10), ("code", 20),
        ("message", 120), ("option", 12),
    ];

    public static Task WriteXlsxAsync(Stream output, IAsyncEnumerable<Problem> problems, CancellationToken cancellation) =>
        SheetWriter.WriteAsync(output, "Problems", Columns, problems.Select(ValuesOf), cancellation);

    public static Task WriteCsvAsync(Stream output, IAsyncEnumerable<Problem> problems, CancellationToken cancellation) =>
        CsvWriter.WriteAsync(output, Columns.Select(column => column.Name), problems.Select(ValuesOf), cancellation);

    private static object?[] ValuesOf(Problem problem) =>
    [
        problem.Severity.ToString().ToLowerInvariant(), problem.File, problem.Row, problem.Column, problem.Value, problem.Enterprise,
        problem.Period,
        problem.Code, problem.Message, problem.Option,
    ];
}
