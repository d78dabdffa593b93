using System.Diagnostics;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Keeps imports from running far ahead of the projection. A single statement would otherwise wait for its scores behind all that the
/// imports had stored.
/// </summary>
internal sealed class ImportThrottle(IScoringProgress progress, FilingActivity filings)
{
    /// <summary>
    /// The lead allowed while nobody files single statements, in events. It is two of the projection's largest batches, so that the
    /// projection takes full batches and rescores each cohort seldom.
    /// </summary>
    internal const int LeadWhenAlone = 40_000;

    /// <summary>A projection that is stopped or rebuilding slows an import down, but never stops it.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public async Task PauseAsync(string tenant, CancellationToken cancellation)
    {
        var paused = Stopwatch.StartNew();
        while (paused.Elapsed < LongestPause && await IsTooFarAheadAsync(tenant, cancellation))
            await Task.Delay(20, cancellation);
    }

    private async Task<bool> IsTooFarAheadAsync(string tenant, CancellationToken cancellation)
    {
        var position = await progress.PositionAsync(tenant, cancellation);
        var allowedLead = filings.IsRecent ? 0 : LeadWhenAlone;
        return position.Lag > allowedLead;
    }
}
