using System.Collections.Concurrent;
using System.Data;
using System.Diagnostics.CodeAnalysis;
using Marten;

namespace Monitoring.Platform.Core.Storage;

/// <summary>Lets a fixed number of transactions be open at once, and keeps a quarter of the places from any one tenant.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose of.")]
internal sealed class TransactionQueue(int places)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    private readonly SemaphoreSlim all = new(places);
    private readonly ConcurrentDictionary<string, SemaphoreSlim> byTenant = [];

    /// <summary>Waits for a place, and begins the transaction. The place is free again when the session lets its connection go.</summary>
    /// <exception cref="TimeoutException">No place became free in time.</exception>
    public async Task BeginAsync(IDocumentSession session, CancellationToken cancellation)
    {
        var share = byTenant.GetOrAdd(session.TenantId, _ => new SemaphoreSlim(Math.Max(1, places * 3 / 4)));
        var taken = new ConcurrentStack<SemaphoreSlim>();
        try
        {
            foreach (var limit in new[] { share, all })
            {
                if (!await limit.WaitAsync(LongestWait, cancellation))
                    throw new TimeoutException("No connection to the database became free.");
                taken.Push(limit);
            }

            await session.BeginTransactionAsync(cancellation);
            session.Connection.StateChange += (_, change) =>
            {
                if (change.CurrentState != ConnectionState.Open)
                    Release(taken);
            };
        }
        catch
        {
            Release(taken);
            throw;
        }
    }

    private static void Release(ConcurrentStack<SemaphoreSlim> taken)
    {
        while (taken.TryPop(out var limit))
            limit.Release();
    }
}
