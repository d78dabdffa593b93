using System.Diagnostics;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Keeps an import from running ahead of the scores while its tenant also files single statements. Each of those would otherwise wait for
/// its scores behind all that the import had stored.
/// </summary>
internal sealed class ImportThrottle(IScoringProgress progress, FilingActivity activity)
{
    /// <summary>A projection that is stopped, or is building a new edition, slows an import down but never stops it.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public async Task PauseAsync(string tenant, CancellationToken cancellation)
    {
        var paused = Stopwatch.StartNew();
        while (paused.Elapsed < LongestPause && activity.HasFiledLately(tenant) && await IsAheadAsync(tenant, cancellation))
            await Task.Delay(20, cancellation);
    }

    private async Task<bool> IsAheadAsync(string tenant, CancellationToken cancellation)
    {
        var position = await progress.PositionAsync(tenant, cancellation);
        return position.Lag > 0;
    }
}
