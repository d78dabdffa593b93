using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>Caches the score index of each tenant that is being looked at, and brings it up to date when it is opened.</summary>
public sealed class ScoreIndexCache(ScoreReader scores) : IDisposable
{
    private const int MaxRows = 2_000_000;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = MaxRows });

    /// <summary>One lock for each tenant, so that requests which arrive together load its index only once.</summary>
    private readonly ConcurrentDictionary<string, SemaphoreSlim> locks = [];

    /// <summary>A number that grows whenever the tenant's scores or enterprises change.</summary>
    public async Task<long> VersionAsync(Requires<Can.Read> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return snapshot.Sequence;
    }

    public void Dispose() => cache.Dispose();

    internal async Task<ScoreIndex> OpenAsync(string tenant, CancellationToken cancellation)
    {
        var tenantLock = locks.GetOrAdd(tenant, _ => new SemaphoreSlim(1));
        await tenantLock.WaitAsync(cancellation);
        try
        {
            await using var snapshot = await scores.OpenAsync(tenant, cancellation);
            var index = cache.Get<ScoreIndex>(tenant);

            // The engine differs if the configuration has changed, or if a new tenant has taken the id of a deleted one.
            if (index is null || index.Engine != snapshot.Engine)
                index = ScoreIndex.Empty(snapshot.Engine);
            if (index.Sequence == snapshot.Sequence)
                return index;

            var updated = await index.UpToAsync(snapshot, cancellation);
            return cache.Set(tenant, updated, EntryOptionsFor(updated));
        }
        finally
        {
            tenantLock.Release();
        }
    }

    private static MemoryCacheEntryOptions EntryOptionsFor(ScoreIndex index) => new()
    {
        Size = index.Cohorts.Sum(cohort => cohort.Enterprises.Length),
        SlidingExpiration = TimeSpan.FromMinutes(20),
    };
}
