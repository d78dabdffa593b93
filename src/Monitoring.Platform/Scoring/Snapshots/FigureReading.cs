using System.Runtime.CompilerServices;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>Reads the figures of many statements without holding them all.</summary>
internal static class FigureReading
{
    private const int RowsAtOnce = 5_000;

    /// <summary>
    /// The database finds the next few thousand while the caller works on the last, so the caller must not use the snapshot meanwhile.
    /// </summary>
    /// <param name="progress">Is told the share of the rows that are done.</param>
    /// <returns>Each row's figures, in the rows' order.</returns>
    public static async IAsyncEnumerable<KeptFigures> FiguresOfAsync(
        this Snapshot snapshot, IReadOnlyList<ScoreRow> rows, IProgress<double>? progress,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        async Task<KeptFigures[]> ReadFrom(int first) =>
            first < rows.Count ? await snapshot.FiguresAsync([.. rows.Skip(first).Take(RowsAtOnce)], cancellation) : [];

        var reading = ReadFrom(0);
        try
        {
            for (var first = 0; first < rows.Count; first += RowsAtOnce)
            {
                var chunk = await reading;
                reading = ReadFrom(first + RowsAtOnce);
                foreach (var figures in chunk)
                    yield return figures;
                progress?.Report((double)(first + chunk.Length) / rows.Count);
            }
        }
        finally
        {
            // A caller that stops early closes the snapshot, which must not happen under a query.
            await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
