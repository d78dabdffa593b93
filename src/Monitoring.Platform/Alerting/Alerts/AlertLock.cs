using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// The lock that is held to change a tenant's alerts, cases, rules, mutes or subscriptions. It makes such changes run one at a time on
/// all nodes, so that each sees the result of the one before. Long work takes it for one batch at a time, under the
/// <see cref="ScanLock"/>.
/// </summary>
internal sealed class AlertLock(DatabaseLock held, IDocumentSession session) : IAsyncDisposable
{
    /// <summary>The projection cannot pass events that are not yet committed, and people wait for the lock, so a batch is short.</summary>
    public const int BatchSize = 1_000;

    private const int BatchesAtOnce = 2;

    public IDocumentSession Session { get; } = session;

    public static async Task<AlertLock> TakeAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        // Whoever is waiting holds the turn. A scan that lets the lock go between two batches therefore cannot take it straight back.
        await using var turn = await DatabaseLock.TakeAsync(store, $"alerts-turn/{tenant}", cancellation);
        var held = await DatabaseLock.TakeAsync(store, $"alerts/{tenant}", cancellation);
        return new(held, store.LightweightSession(tenant));
    }

    /// <summary>
    /// Works through the items under the lock, and lets others have it in between. Two batches run at once, each in its own session, so
    /// that the database and the program need not wait for each other.
    /// </summary>
    public static async Task InBatchesAsync<T>(
        IDocumentStore store, string tenant, IEnumerable<T> items, Func<IDocumentSession, T[], CancellationToken, Task> work,
        CancellationToken cancellation)
    {
        foreach (var batches in items.Chunk(BatchSize).Chunk(BatchesAtOnce))
        {
            await using var alertLock = await TakeAsync(store, tenant, cancellation);
            await Task.WhenAll(batches.Select(RunAsync));
        }

        async Task RunAsync(T[] batch)
        {
            await using var own = store.LightweightSession(tenant);
            await work(own, batch, cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Session.DisposeAsync();
        await held.DisposeAsync();
    }
}
