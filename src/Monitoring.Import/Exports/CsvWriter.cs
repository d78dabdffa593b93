using System.Globalization;
using System.Text;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Import.Exports;

/// <summary>Streams one table as CSV, with a byte-order mark, without which Excel garbles Cyrillic.</summary>
public static class CsvWriter
{
    /// <param name="rows">A double is written as a number, null as an empty cell, and any other value as a user's text.</param>
    public static async Task WriteAsync(
        Stream output, IEnumerable<string> columns, IAsyncEnumerable<object?[]> rows, CancellationToken cancellation)
    {
        await using var writer = new StreamWriter(output, Encoding.UTF8, leaveOpen: true);
        await writer.WriteAsync(string.Join(',', columns) + "\n");
        await foreach (var row in rows.WithCancellation(cancellation))
        {
            var line = new StringBuilder();
            foreach (var value in row)
            {
                if (value is double number)
                    line.Append(CultureInfo.InvariantCulture, $"{number}");
                else
                    ScoreTable.AppendText(line, value?.ToString() ?? "");
                line.Append(',');
            }
            line[^1] = '\n';
            await writer.WriteAsync(line, cancellation);
        }
    }
}
