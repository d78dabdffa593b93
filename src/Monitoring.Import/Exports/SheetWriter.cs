using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Monitoring.Import.Exports;

/// <summary>Streams one table into an XLSX. Text is stored as text, so a spreadsheet never runs it, whatever it starts with.</summary>
public static class SheetWriter
{
    public const string ContentType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    /// <summary>A sheet has room for 1,048,576. The rest go on further sheets.</summary>
    private const int RowsInSheet = 1_000_000;

    /// <param name="rows">
    /// Each value is a string, an int, a double, a decimal (for money) or null. NaN is left empty; infinities are inf and -inf.
    /// </param>
    public static async Task WriteAsync(
        Stream output, string name, IReadOnlyList<(string Name, int Width)> columns, IAsyncEnumerable<object?[]> rows,
        CancellationToken cancellation)
    {
        await using var book = await Spreadsheet.CreateNewAsync(output, null, cancellation);
        var (bold, text, number) =
            (book.AddStyle(Bold()), book.AddStyle(Text()), book.AddStyle(new() { Format = NumberFormat.Custom("0.000") }));
        var money = book.AddStyle(new() { Format = NumberFormat.Custom("#,##0") });
        var count = 0L;
        await StartAsync(name);
        await foreach (var row in rows.WithCancellation(cancellation))
        {
            if (count++ > 0 && count % RowsInSheet == 1)
                await StartAsync($"{name} {(count / RowsInSheet) + 1}");
            await book.AddRowAsync(Array.ConvertAll(row, CellOf), cancellation);
        }

        await book.FinishAsync(cancellation);

        async Task StartAsync(string sheet)
        {
            var last = SpreadsheetUtility.GetColumnName(columns.Count);
            var options = new WorksheetOptions { FrozenRows = 1, AutoFilter = new($"A1:{last}1") };
            foreach (var (index, column) in columns.Index())
                options.Column(index + 1).Width = column.Width;
            await book.StartWorksheetAsync(sheet, options, cancellation);
            await book.AddHeaderRowAsync(columns.Select(column => column.Name).ToArray(), bold, cancellation);
        }

        Cell CellOf(object? value) => value switch
        {
            null or double.NaN => default,
            double.PositiveInfinity => new("inf", text),
            double.NegativeInfinity => new("-inf", text),
            double amount => new(amount, number),
            decimal amount => new(amount, money),
            int whole => new(whole),
            _ => new(value.ToString(), text),
        };
    }

    internal static Style Bold() => new() { Font = { Bold = true } };

    /// <summary>Keeps the cell text even after someone edits it.</summary>
    internal static Style Text() => new() { Format = NumberFormat.Standard(StandardNumberFormat.Text) };
}
