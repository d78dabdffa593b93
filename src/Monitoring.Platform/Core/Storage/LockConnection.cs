using System.Collections.Concurrent;
using System.Data;
using System.Diagnostics.CodeAnalysis;
using Marten.Storage;
using Npgsql;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// The one connection on which a node holds all its named locks, so that they cannot use up the pool however many there are. It goes
/// back to the pool when no lock is held.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose of.")]
internal sealed class LockConnection(IMartenDatabase database)
{
    private readonly SemaphoreSlim turn = new(1);

    /// <summary>PostgreSQL grants a lock again to the connection that holds it, so the node keeps its own holders apart.</summary>
    private readonly ConcurrentDictionary<string, NpgsqlConnection> held = [];

    private NpgsqlConnection? current;

    public async Task<bool> TryLockAsync(string name, CancellationToken cancellation)
    {
        if (held.ContainsKey(name))
            return false;
        await turn.WaitAsync(cancellation);
        try
        {
            return !held.ContainsKey(name) && await AskAsync(name, cancellation);
        }
        finally
        {
            await EndTurnAsync();
        }
    }

    public async Task UnlockAsync(string name)
    {
        await turn.WaitAsync();
        try
        {
            if (held.TryRemove(name, out var connection) && connection == current)
                await RunAsync(connection, "select pg_advisory_unlock(hashtextextended($1, 0))", name);
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
        {
            // The connection is gone, and the lock with it.
        }
        finally
        {
            await EndTurnAsync();
        }
    }

    /// <summary>It cannot be cancelled, because that could break the connection on which others hold their locks.</summary>
    private static async Task<bool> RunAsync(NpgsqlConnection connection, string sql, string name)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddWithValue(name);
        return await command.ExecuteScalarAsync() is true;
    }

    private async Task<bool> AskAsync(string name, CancellationToken cancellation)
    {
        var wasOpen = current is not null;
        var connection = current ??= database.CreateConnection();
        try
        {
            if (!wasOpen)
                await connection.OpenAsync(cancellation);
            var isTaken = await RunAsync(connection, "select pg_try_advisory_lock(hashtextextended($1, 0))", name);
            return isTaken && held.TryAdd(name, connection);
        }
        catch (NpgsqlException) when (wasOpen && connection.State != ConnectionState.Open)
        {
            // The connection was cut at some time since its last use, and the database may well be back.
            await CloseAsync(connection);
            return await AskAsync(name, cancellation);
        }
    }

    private async Task EndTurnAsync()
    {
        try
        {
            if (current is { } connection && (connection.State != ConnectionState.Open || !held.Values.Contains(connection)))
                await CloseAsync(connection);
        }
        finally
        {
            turn.Release();
        }
    }

    private ValueTask CloseAsync(NpgsqlConnection connection)
    {
        current = null;
        return connection.DisposeAsync();
    }
}
