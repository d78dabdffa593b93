using System.Text;

namespace Monitoring.Host.Assess;

internal static class CsvOutput
{
    private const int RowsInBlock = 256;

    public static void Write(Results results, Stream output)
    {
        output.Write(Encoding.UTF8.GetBytes(results.Table.CsvHeader));
        RowBlocks.Write(results, RowsInBlock, output, (rows, _, buffer) =>
        {
            using var writer = new StreamWriter(buffer, leaveOpen: true);
            var line = new StringBuilder(capacity: 1 << 11);
            foreach (var row in rows)
            {
                results.Table.AppendCsv(line.Clear(), row);
                writer.Write(line);
            }
        });
    }
}
