using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Caching;

namespace Monitoring.Service.Tests.Core.Caching;

public sealed class NodeCacheTests : IDisposable
{
    private const int Budget = 100;

    private readonly ServiceProvider services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private readonly NodeCache cache;

    public NodeCacheTests() =>
        cache = new(Options.Create(new CacheOptions { Megabytes = Budget }), services.GetRequiredService<IMeterFactory>());

    [Fact]
    public void Room_is_made_from_what_is_worth_least_and_then_from_the_longest_unused()
    {
        Set("a", "old", 25, CacheWorth.Usual);
        Set("a", "used", 25, CacheWorth.Usual);
        Set("b", "unused", 25, CacheWorth.Usual);
        Set("b", "spare", 10, CacheWorth.Spare);
        Assert.True(Has("a", "old"));
        Assert.True(Has("a", "used"));

        Set("c", "new", 35, CacheWorth.Usual);

        Assert.Equal([true, true, true], [Has("a", "old"), Has("a", "used"), Has("c", "new")]);
        Assert.Equal([false, false], [Has("b", "unused"), Has("b", "spare")]);
        Assert.Equal(85, cache.Bytes / Footprint.Megabyte);
    }

    [Fact]
    public void What_is_spare_displaces_nothing_that_is_worth_more()
    {
        Set("a", "index", 50, CacheWorth.Essential);
        Set("c", "rates", 45, CacheWorth.Usual);
        Set("b", "first", 10, CacheWorth.Spare);
        Set("b", "second", 10, CacheWorth.Spare);

        Assert.Equal([true, true, false], [Has("a", "index"), Has("c", "rates"), Has("b", "first")]);
    }

    [Fact]
    public void A_replaced_entry_counts_once()
    {
        Set("a", "index", 60, CacheWorth.Essential);
        Set("b", "index", 30, CacheWorth.Essential);
        Set("a", "index", 65, CacheWorth.Essential);

        Assert.True(Has("b", "index"));
        Assert.Equal(95, cache.Bytes / Footprint.Megabyte);
    }

    [Fact]
    public void A_tenant_that_is_larger_than_the_budget_stays_while_others_come_and_go()
    {
        Set("large", "index", 150, CacheWorth.Essential);
        Set("large", "scores", 150, CacheWorth.Essential);

        foreach (var small in Enumerable.Range(1, 20))
            Set($"small {small}", "index", 10, CacheWorth.Essential);

        Assert.Equal([true, true], [Has("large", "index"), Has("large", "scores")]);
        Assert.Equal([false, true, true], [Has("small 18", "index"), Has("small 19", "index"), Has("small 20", "index")]);
        Assert.InRange(cache.Bytes / Footprint.Megabyte, 300, 300 + (Budget / 4));
    }

    public void Dispose()
    {
        cache.Dispose();
        services.Dispose();
    }

    private void Set(string tenant, string kind, int megabytes, CacheWorth worth) =>
        cache.Set(new CacheKey(tenant, kind), kind, megabytes * Footprint.Megabyte, worth, TimeSpan.FromHours(1));

    private bool Has(string tenant, string kind) => cache.Get<string>(new CacheKey(tenant, kind)) is not null;
}
