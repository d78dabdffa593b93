using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// The lock that is held for the whole of a scan, and of whatever must not meet one. While it is held, nothing but an acknowledgement
/// changes the tenant's alerts behind the holder's back. Take it before the <see cref="AlertLock"/>.
/// </summary>
internal static class ScanLock
{
    public static Task<DatabaseLock> TakeAsync(IDocumentStore store, string tenant, CancellationToken cancellation) =>
        DatabaseLock.TakeAsync(store, NameOf(tenant), cancellation);

    /// <summary>Null if another holds it.</summary>
    public static Task<DatabaseLock?> TryTakeAsync(IDocumentStore store, string tenant, CancellationToken cancellation) =>
        DatabaseLock.TryTakeAsync(store, NameOf(tenant), cancellation);

    private static string NameOf(string tenant) => $"scan/{tenant}";
}
