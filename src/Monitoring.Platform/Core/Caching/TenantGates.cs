using System.Collections.Concurrent;

namespace Monitoring.Platform.Core.Caching;

/// <summary>Lets only so many callers of one tenant through at once. No tenant waits for another.</summary>
internal sealed class TenantGates(int places)
{
    private readonly ConcurrentDictionary<string, SemaphoreSlim> byTenant = [];

    /// <returns>The place, which is free again once it is disposed of.</returns>
    public async Task<IDisposable> EnterAsync(string tenant, CancellationToken cancellation)
    {
        var gate = byTenant.GetOrAdd(tenant, _ => new SemaphoreSlim(places));
        await gate.WaitAsync(cancellation);
        return new Place(gate);
    }

    private sealed class Place(SemaphoreSlim gate) : IDisposable
    {
        public void Dispose() => gate.Release();
    }
}
