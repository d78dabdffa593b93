using System.Text;

namespace Monitoring.Host.Assess;

internal static class CsvOutput
{
    private const int Blocks = 16;
    private const int RowsInBlock = 256;

    public static void Write(Results results, Stream output)
    {
        using var writer = new StreamWriter(output, bufferSize: 1 << 14, leaveOpen: true);
        writer.Write(results.Table.CsvHeader);

        // Writing out the numbers takes as long as computing them, so every core does a share.
        var blocks = Enumerable.Range(0, Blocks).Select(_ => new StringBuilder()).ToArray();
        for (var first = 0; first < results.Rows.Count; first += Blocks * RowsInBlock)
        {
            Parallel.For(0, Blocks, block =>
            {
                var csv = blocks[block].Clear();
                var start = first + (block * RowsInBlock);
                for (var row = start; row < Math.Min(start + RowsInBlock, results.Rows.Count); row++)
                    results.Table.AppendCsv(csv, results.Rows[row]);
            });
            foreach (var block in blocks)
                writer.Write(block);
        }
    }
}
