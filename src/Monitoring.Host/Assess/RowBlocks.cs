using Monitoring.Analysis.Scoring;

namespace Monitoring.Host.Assess;

/// <summary>Writing out the numbers takes as long as computing them, so every core does a share.</summary>
internal static class RowBlocks
{
    private const int Blocks = 32;

    /// <param name="format">Writes a block's rows to a buffer, on any thread. It is told whether they are the first of all.</param>
    public static void Write(Results results, int rowsInBlock, Stream output, Action<IEnumerable<ScoreRow>, bool, Stream> format)
    {
        var buffers = Enumerable.Range(0, Blocks).Select(_ => new MemoryStream()).ToArray();
        for (var first = 0; first < results.Rows.Count; first += Blocks * rowsInBlock)
        {
            Parallel.For(0, Blocks, block =>
            {
                var start = first + (block * rowsInBlock);
                buffers[block].SetLength(0);
                format(results.Completed(Slice(results.Rows, start, rowsInBlock)), start == 0, buffers[block]);
            });
            foreach (var buffer in buffers)
                buffer.WriteTo(output);
        }
    }

    private static IEnumerable<ScoreRow> Slice(IReadOnlyList<ScoreRow> rows, int start, int count)
    {
        for (var row = start; row < Math.Min(start + count, rows.Count); row++)
            yield return rows[row];
    }
}
