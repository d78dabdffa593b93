using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>Caches the score index of each tenant that is being looked at, and brings it up to date when it is opened.</summary>
public sealed class ScoreIndexCache(ScoreReader scores, NodeCache cache)
{
    private const int ReadersOfTenant = 4;

    /// <summary>Requests wait here before they take a snapshot, so that a slow load of one tenant ties up few connections.</summary>
    private readonly TenantGates readers = new(ReadersOfTenant);

    /// <summary>Requests that arrive together load an index only once. Whoever has the place has its snapshot already.</summary>
    private readonly TenantGates loadingIndex = new(places: 1);

    private readonly TenantGates loadingLatest = new(places: 1);

    internal static TimeSpan IdleLimit { get; } = TimeSpan.FromMinutes(20);

    /// <summary>A number that grows whenever the tenant's scores or enterprises change.</summary>
    public async Task<long> VersionAsync(Requires<Can.Read> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return snapshot.Sequence;
    }

    /// <summary>Opens a snapshot for a short query. One that takes long opens its own, and so keeps none of these waiting.</summary>
    /// <param name="asOf">Null for the present.</param>
    /// <param name="codes">Set if the query looks at no other enterprise. An index of the past then has only these.</param>
    internal async Task<T> ReadAsync<T>(
        string tenant, AsOf? asOf, Func<IndexedSnapshot, Task<T>> query, CancellationToken cancellation, string[]? codes = null)
    {
        using var place = asOf is null ? await readers.EnterAsync(tenant, cancellation) : null;
        await using var snapshot = await scores.OpenAsync(tenant, asOf, cancellation);
        return await query(await OfAsync(snapshot, codes, cancellation));
    }

    /// <summary>For a query of the present that needs no scores.</summary>
    internal Task<ScoreIndex> IndexAsync(string tenant, CancellationToken cancellation) =>
        ReadAsync(tenant, asOf: null, indexed => Task.FromResult(indexed.Index), cancellation);

    /// <summary>It can be used until the snapshot is disposed of.</summary>
    internal Task<IndexedSnapshot> OfAsync(Snapshot snapshot, CancellationToken cancellation) =>
        OfAsync(snapshot, codes: null, cancellation);

    private async Task<IndexedSnapshot> OfAsync(Snapshot snapshot, string[]? codes, CancellationToken cancellation)
    {
        if (snapshot is PastSnapshot past)
            return new IndexedSnapshot(past, await ScoreIndex.OfAsync(past, codes, cancellation), cache: null, loadingLatest);
        return new IndexedSnapshot(snapshot, await IndexOfPresentAsync(snapshot, cancellation), cache, loadingLatest);
    }

    private async Task<ScoreIndex> IndexOfPresentAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var key = new CacheKey(snapshot.Session.TenantId, nameof(ScoreIndex));
        using var place = await loadingIndex.EnterAsync(key.Tenant, cancellation);
        var known = cache.Get<ScoreIndex>(key);

        // The engine differs if the configuration has changed, or if a new tenant has taken the id of a deleted one.
        if (known is null || !known.Engine.DiffersOnlyInRatesFrom(snapshot.Engine))
            known = new ScoreIndex(snapshot.Engine);
        if (known.Sequence == snapshot.Sequence)
            return known;

        var index = await known.MovedToAsync(snapshot, cancellation);
        return index.Sequence < known.Sequence ? index : cache.Set(key, index, index.Bytes, CacheWorth.Essential, IdleLimit);
    }
}
