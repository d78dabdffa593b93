using System.Text;

namespace Monitoring.Host.Assess;

internal static class CsvOutput
{
    private const int RowsInBlock = 128;

    public static void Write(Results results, Stream output)
    {
        output.Write(Encoding.UTF8.GetBytes(results.Table.CsvHeader));

        // Writing out the numbers takes as long as computing them, so every core does a share.
        var blocks = new byte[64][];
        for (var first = 0; first < results.Rows.Count; first += blocks.Length * RowsInBlock)
        {
            Parallel.For(0, blocks.Length, () => new StringBuilder(), (block, _, csv) =>
            {
                var start = first + (block * RowsInBlock);
                for (var row = start; row < Math.Min(start + RowsInBlock, results.Rows.Count); row++)
                    results.Table.AppendCsv(csv, results.Rows[row]);
                blocks[block] = Encoding.UTF8.GetBytes(csv.ToString());
                return csv.Clear();
            }, _ => { });
            foreach (var block in blocks)
                output.Write(block);
        }
    }
}
