using System.Diagnostics;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Keeps an import from running far ahead of the scores. While its tenant also files single statements, it may not be ahead at all, since
/// each of those would wait for its scores behind all that the import had stored.
/// </summary>
internal sealed class ImportThrottle(IScoringProgress progress, FilingActivity activity, FreshStreams fresh)
{
    /// <summary>A projection that is stopped, or is building a new edition, slows an import down but never stops it.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public async Task PauseAsync(string tenant, CancellationToken cancellation)
    {
        var paused = Stopwatch.StartNew();
        while (paused.Elapsed < LongestPause && await IsTooFarAheadAsync(tenant, cancellation))
            await Task.Delay(20, cancellation);
    }

    private async Task<bool> IsTooFarAheadAsync(string tenant, CancellationToken cancellation)
    {
        if (!activity.HasFiledLately(tenant))
            return fresh.IsBacklogged(tenant);

        var position = await progress.PositionAsync(tenant, cancellation);
        return position.Lag > 0;
    }
}
