using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>Caches the score index of each tenant that is being looked at, and brings it up to date when it is opened.</summary>
public sealed class ScoreIndexCache(ScoreReader scores) : IDisposable
{
    private const int MaxRows = 2_000_000;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = MaxRows });

    /// <summary>Requests wait here before they take a snapshot, so that a slow load of one tenant ties up one connection.</summary>
    private readonly ConcurrentDictionary<string, SemaphoreSlim> queues = [];

    /// <summary>Requests that arrive together load an index only once. Whoever holds this lock has its snapshot already.</summary>
    private readonly ConcurrentDictionary<string, SemaphoreSlim> updateLocks = [];

    /// <summary>A number that grows whenever the tenant's scores or enterprises change.</summary>
    public async Task<long> VersionAsync(Requires<Can.Read> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return snapshot.Sequence;
    }

    public void Dispose() => cache.Dispose();

    /// <param name="asOf">Null for the present.</param>
    internal async Task<ScoreIndex> OpenAsync(string tenant, AsOf? asOf, CancellationToken cancellation)
    {
        if (asOf is null)
            return await OpenAsync(tenant, cancellation);

        await using var snapshot = await scores.OpenAsync(tenant, asOf, cancellation);
        return await OfAsync(snapshot, cancellation);
    }

    internal async Task<ScoreIndex> OpenAsync(string tenant, CancellationToken cancellation)
    {
        var queue = queues.GetOrAdd(tenant, _ => new SemaphoreSlim(1));
        await queue.WaitAsync(cancellation);
        try
        {
            await using var snapshot = await scores.OpenAsync(tenant, cancellation);
            return await OfAsync(snapshot, cancellation);
        }
        finally
        {
            queue.Release();
        }
    }

    /// <summary>For a snapshot of the present, the index may be newer than the snapshot. That of a past one is not cached.</summary>
    internal async Task<ScoreIndex> OfAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        if (snapshot is PastSnapshot past)
            return await ScoreIndex.OfAsync(past, cancellation);

        var tenant = snapshot.Session.TenantId;
        var updateLock = updateLocks.GetOrAdd(tenant, _ => new SemaphoreSlim(1));
        await updateLock.WaitAsync(cancellation);
        try
        {
            var index = cache.Get<ScoreIndex>(tenant);

            // The engine differs if the configuration has changed, or if a new tenant has taken the id of a deleted one.
            if (index is null || !index.Engine.DiffersOnlyInRatesFrom(snapshot.Engine))
                index = ScoreIndex.Empty(snapshot.Engine);
            if (index.Sequence >= snapshot.Sequence)
                return index;

            var updated = await index.UpToAsync(snapshot, cancellation);
            return cache.Set(tenant, updated, EntryOptionsFor(updated));
        }
        finally
        {
            updateLock.Release();
        }
    }

    /// <summary>For a query that also reads the snapshot's members, which a newer index would not match.</summary>
    internal async Task<ScoreIndex> ExactlyOfAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var index = await OfAsync(snapshot, cancellation);
        return index.Sequence == snapshot.Sequence ? index : await ScoreIndex.Empty(snapshot.Engine).UpToAsync(snapshot, cancellation);
    }

    private static MemoryCacheEntryOptions EntryOptionsFor(ScoreIndex index) => new()
    {
        Size = index.Cohorts.Sum(cohort => cohort.Enterprises.Length),
        SlidingExpiration = TimeSpan.FromMinutes(20),
    };
}
