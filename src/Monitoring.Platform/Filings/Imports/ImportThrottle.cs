using System.Diagnostics;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Keeps imports from running far ahead of the projection, where a single statement would queue behind all they had stored.
/// </summary>
internal static class ImportThrottle
{
    /// <summary>With nobody else filing, a lead lets the projection take large batches, and so rescore each cohort seldom.</summary>
    private const int LeadWhenAlone = 2 * ScoringProjection.LargestBatch;

    /// <summary>A projection that is stopped or rebuilding slows an import, and never stops it.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public static async Task PauseAsync(ProjectionProgress progress, string tenant, CancellationToken cancellation)
    {
        var paused = Stopwatch.StartNew();
        while (paused.Elapsed < LongestPause
            && (await progress.PositionAsync(tenant, cancellation)).Lag > (progress.IsBeingFiledTo ? 0 : LeadWhenAlone))
        {
            await Task.Delay(20, cancellation);
        }
    }
}
