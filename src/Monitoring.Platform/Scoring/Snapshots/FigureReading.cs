using System.Runtime.CompilerServices;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>
/// Reads the figures of many statements without holding them all. The database finds the next part while the caller works on the last,
/// so the caller must not use the snapshot meanwhile. The progress is the share of the statements that are done.
/// </summary>
internal static class FigureReading
{
    private const int RowsAtOnce = 5_000;

    /// <returns>Each row's figures, in the rows' order.</returns>
    public static IAsyncEnumerable<KeptFigures> FiguresOfAsync(
        this Snapshot snapshot, IReadOnlyList<ScoreRow> rows, IProgress<double>? progress, CancellationToken cancellation)
    {
        var chunks = rows.Chunk(RowsAtOnce).ToList();
        return ReadAheadAsync(chunks, chunk => snapshot.FiguresAsync(chunk, cancellation), rows.Count, progress, cancellation);
    }

    /// <returns>The figures of each member of each cohort, in their order.</returns>
    public static IAsyncEnumerable<KeptFigures> FiguresOfAsync(
        this Snapshot snapshot, IReadOnlyList<CohortScores> cohorts, IProgress<double>? progress, CancellationToken cancellation)
    {
        var count = cohorts.Sum(cohort => cohort.Enterprises.Length);
        return ReadAheadAsync(cohorts, cohort => snapshot.FiguresAsync(cohort, cancellation), count, progress, cancellation);
    }

    private static async IAsyncEnumerable<KeptFigures> ReadAheadAsync<TPart>(
        IReadOnlyList<TPart> parts, Func<TPart, Task<KeptFigures[]>> read, int count, IProgress<double>? progress,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        async Task<KeptFigures[]> ReadAsync(int part) => part < parts.Count ? await read(parts[part]) : [];

        progress ??= HeavyWork.Current;
        var reading = ReadAsync(0);
        var done = 0.0;
        try
        {
            for (var part = 0; part < parts.Count; part++)
            {
                cancellation.ThrowIfCancellationRequested();
                var found = await reading;
                reading = ReadAsync(part + 1);
                foreach (var figures in found)
                    yield return figures;
                done += found.Length;
                progress?.Report(done / count);
            }
        }
        finally
        {
            // A caller that stops early closes the snapshot, which must not happen under a query.
            await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
