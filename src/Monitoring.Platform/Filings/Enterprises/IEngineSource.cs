using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>What Filings needs to hear from Scoring to name an enterprise's cohort, which depends on the tenant's policy.</summary>
public interface IEngineSource
{
    /// <summary>The engine by the tenant's latest events, which its scores may not yet reflect.</summary>
    Task<Engine> LatestEngineAsync(string tenant, CancellationToken cancellation);
}
