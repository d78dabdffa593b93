using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>Held to change a tenant's alerts, rules, mutes or subscriptions, so that each decides on what the last one left.</summary>
internal sealed class AlertLock(DatabaseLock held, IDocumentSession session) : IAsyncDisposable
{
    public IDocumentSession Session { get; } = session;

    public static async Task<AlertLock> TakeAsync(IDocumentStore store, string tenant, CancellationToken cancellation) =>
        new(await DatabaseLock.TakeAsync(store, NameOf(tenant), cancellation), store.LightweightSession(tenant));

    /// <summary>Null if another holds it.</summary>
    public static async Task<AlertLock?> TryTakeAsync(IDocumentStore store, string tenant, CancellationToken cancellation) =>
        await DatabaseLock.TryTakeAsync(store, NameOf(tenant), cancellation) is { } held
            ? new(held, store.LightweightSession(tenant))
            : null;

    public async ValueTask DisposeAsync()
    {
        await Session.DisposeAsync();
        await held.DisposeAsync();
    }

    private static string NameOf(string tenant) => $"alerts/{tenant}";
}
