using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>What Filings needs to hear from Scoring to name a cohort or to find flags, which depend on the tenant's policy.</summary>
public interface IEngineSource
{
    /// <summary>The engine by the tenant's latest events, which its scores may not yet reflect.</summary>
    Task<Engine> LatestEngineAsync(string tenant, CancellationToken cancellation);

    /// <summary>The engine by the tenant's events up to that instant.</summary>
    Task<Engine> EngineAsOfAsync(string tenant, AsOf instant, CancellationToken cancellation);
}
