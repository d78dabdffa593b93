using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// The lock that is held to change a tenant's alerts, rules, mutes or subscriptions. It makes such changes run one at a time on
/// all nodes, so that each sees the result of the one before.
/// </summary>
internal sealed class AlertLock(DatabaseLock held, IDocumentSession session) : IAsyncDisposable
{
    public IDocumentSession Session { get; } = session;

    public static async Task<AlertLock> TakeAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        var held = await DatabaseLock.TakeAsync(store, NameOf(tenant), cancellation);
        return new(held, store.LightweightSession(tenant));
    }

    /// <summary>Null if another holds it.</summary>
    public static async Task<AlertLock?> TryTakeAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        var held = await DatabaseLock.TryTakeAsync(store, NameOf(tenant), cancellation);
        return held is null ? null : new(held, store.LightweightSession(tenant));
    }

    public async ValueTask DisposeAsync()
    {
        await Session.DisposeAsync();
        await held.DisposeAsync();
    }

    private static string NameOf(string tenant) => $"alerts/{tenant}";
}
