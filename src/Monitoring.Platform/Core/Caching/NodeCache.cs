using System.Diagnostics.Metrics;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Telemetry;

namespace Monitoring.Platform.Core.Caching;

/// <summary>
/// The one cache of a node, with one budget in bytes for all its users. A full <see cref="MemoryCache"/> would refuse the new entry,
/// so that a large tenant would be loaded again for every request. This class therefore makes room itself.
/// </summary>
public sealed class NodeCache : IDisposable
{
    /// <summary>For an entry's key and its records here.</summary>
    private const int BytesPerEntry = 500;

    private readonly MemoryCache cache = new(new MemoryCacheOptions());
    private readonly Dictionary<CacheKey, Entry> entries = [];
    private readonly Dictionary<string, long> essentialBytesByTenant = [];
    private readonly Lock changing = new();
    private readonly long budget;
    private long bytes;
    private long uses;

    public NodeCache(IOptions<CacheOptions> options, IMeterFactory meters)
    {
        budget = options.Value.Megabytes * Footprint.Megabyte;

        var meter = meters.Create(PlatformTelemetry.Name);
        meter.CreateObservableGauge("monitoring.cache.size", () => Bytes, "By", "The estimated size of all that the node has cached.");
        meter.CreateObservableGauge("monitoring.cache.budget", () => budget, "By", "The size that the node keeps its cache within.");
    }

    internal long Bytes => Interlocked.Read(ref bytes);

    public void Dispose() => cache.Dispose();

    internal T? Get<T>(CacheKey key)
        where T : class
    {
        if (cache.Get<Entry>(key) is not { } entry)
            return null;
        entry.LastUse = Interlocked.Increment(ref uses);
        return (T)entry.Value;
    }

    /// <summary>The value is always taken, however large it is.</summary>
    /// <param name="idleLimit">It is dropped when it has not been used for this long.</param>
    internal T Set<T>(CacheKey key, T value, long size, CacheWorth worth, TimeSpan idleLimit)
        where T : class
    {
        var entry = new Entry(key, value, size + BytesPerEntry, worth) { LastUse = Interlocked.Increment(ref uses) };
        var options = new MemoryCacheEntryOptions { SlidingExpiration = idleLimit }.RegisterPostEvictionCallback(OnEvicted);
        lock (changing)
        {
            if (entries.TryGetValue(key, out var replaced))
                Forget(replaced);
            entries[key] = entry;
            Count(entry, entry.Bytes);
            cache.Set(key, entry, options);

            if (bytes > budget)
                MakeRoom(entry);
        }

        return value;
    }

    internal void Remove(CacheKey key)
    {
        lock (changing)
        {
            if (entries.TryGetValue(key, out var entry))
                Forget(entry);
            cache.Remove(key);
        }
    }

    /// <summary>
    /// Drops the entries of least worth, and of those the longest unused. A spare entry displaces only its like. What is essential to the
    /// tenant that is being served stays. So does that of a tenant that needs over three quarters of the budget, and the rest of the cache
    /// then still gets a quarter.
    /// </summary>
    private void MakeRoom(Entry added)
    {
        var largest = essentialBytesByTenant.DefaultIfEmpty().MaxBy(tenant => tenant.Value);
        var limit = Math.Max(budget, largest.Value + (budget / 4));
        if (bytes <= limit)
            return;

        var oversizedTenant = limit > budget ? largest.Key : null;
        bool MayDrop(Entry entry) => entry.Worth switch
        {
            CacheWorth.Spare => true,
            _ when added.Worth == CacheWorth.Spare => false,
            CacheWorth.Usual => true,
            _ => entry.Key.Tenant != added.Key.Tenant && entry.Key.Tenant != oversizedTenant,
        };

        // A little more is freed than is needed, so that a run of small additions does not sort the entries each time.
        var target = limit - (budget / 20);
        var droppable = entries.Values.Where(entry => entry != added && MayDrop(entry));
        foreach (var entry in droppable.OrderBy(entry => entry.Worth).ThenBy(entry => entry.LastUse).TakeWhile(_ => bytes > target))
        {
            Forget(entry);
            cache.Remove(entry.Key);
        }
    }

    private void OnEvicted(object key, object? value, EvictionReason reason, object? state)
    {
        lock (changing)
        {
            if (entries.TryGetValue((CacheKey)key, out var current) && current == value)
                Forget(current);
        }
    }

    private void Forget(Entry entry)
    {
        entries.Remove(entry.Key);
        Count(entry, -entry.Bytes);
    }

    private void Count(Entry entry, long change)
    {
        Interlocked.Add(ref bytes, change);
        if (entry.Worth != CacheWorth.Essential)
            return;

        var tenant = entry.Key.Tenant;
        essentialBytesByTenant[tenant] = essentialBytesByTenant.GetValueOrDefault(tenant) + change;
        if (essentialBytesByTenant[tenant] == 0)
            essentialBytesByTenant.Remove(tenant);
    }

    private sealed class Entry(CacheKey key, object value, long bytes, CacheWorth worth)
    {
        public CacheKey Key => key;

        public object Value => value;

        public long Bytes => bytes;

        public CacheWorth Worth => worth;

        public long LastUse { get; set; }
    }
}
