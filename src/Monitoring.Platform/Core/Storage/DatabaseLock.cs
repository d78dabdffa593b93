using Marten;
using Npgsql;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// A named lock that all nodes share. It is released when its holder's connection ends, so a dead node cannot keep it. It opens no
/// transaction, because a long one would stall the projection.
/// </summary>
internal sealed class DatabaseLock(NpgsqlConnection connection) : IAsyncDisposable
{
    /// <summary>Held while the schema or the read models are being replaced.</summary>
    public const string Upgrade = "upgrade";

    /// <summary>Null if another holds it.</summary>
    public static async Task<DatabaseLock?> TryTakeAsync(IDocumentStore store, string name, CancellationToken cancellation)
    {
        var connection = (await store.Storage.FindOrCreateDatabase(Databases.Main)).CreateConnection();
        var taken = false;
        try
        {
            await connection.OpenAsync(cancellation);
            await using var command = new NpgsqlCommand("select pg_try_advisory_lock(hashtextextended($1, 0))", connection);
            command.Parameters.AddWithValue(name);
            taken = await command.ExecuteScalarAsync(cancellation) is true;
            return taken ? new(connection) : null;
        }
        finally
        {
            if (!taken)
                await connection.DisposeAsync();
        }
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
        await using var closing = connection;
        try
        {
            await using var command = new NpgsqlCommand("select pg_advisory_unlock_all()", connection);
            await command.ExecuteNonQueryAsync();
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
        {
            // The connection is gone, and the lock with it.
        }
    }
}
