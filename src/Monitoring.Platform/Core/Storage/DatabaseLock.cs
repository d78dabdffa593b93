using System.Runtime.CompilerServices;
using Marten;
using Marten.Storage;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// A named lock that all nodes share. It is released when its node's connection ends, so a dead node cannot keep it. It opens no
/// transaction, so it can be held across many.
/// </summary>
internal sealed class DatabaseLock(LockConnection connection, string name) : IAsyncDisposable
{
    /// <summary>Held while the schema or the read models are being replaced.</summary>
    public const string Upgrade = "upgrade";

    private static readonly ConditionalWeakTable<IMartenDatabase, LockConnection> Connections = [];

    private bool isReleased;

    /// <summary>Null if another holds it.</summary>
    public static async Task<DatabaseLock?> TryTakeAsync(IDocumentStore store, string name, CancellationToken cancellation)
    {
        var main = await store.Storage.FindOrCreateDatabase(Databases.Main);
        var connection = Connections.GetValue(main, database => new LockConnection(database));
        return await connection.TryLockAsync(name, cancellation) ? new(connection, name) : null;
    }

    public static async Task<DatabaseLock> TakeAsync(IDocumentStore store, string name, CancellationToken cancellation)
    {
        while (true)
        {
            if (await TryTakeAsync(store, name, cancellation) is { } taken)
                return taken;
            await Task.Delay(50, cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        // A second release would free the lock of whoever took it next.
        if (!Interlocked.Exchange(ref isReleased, true))
            await connection.UnlockAsync(name);
    }
}
