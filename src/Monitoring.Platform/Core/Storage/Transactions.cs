using System.Runtime.CompilerServices;
using Marten;
using Marten.Storage;
using Npgsql;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// Begins the transactions that span several commands. Each keeps a connection, and may ask for a second one meanwhile, so a pool
/// that was full of them would never move again. They therefore queue for fewer places than the pool has. Snapshots and writes queue
/// apart, so that writes which wait for a lock keep no reader out. Never begin one while holding another of the same kind.
/// </summary>
internal static class Transactions
{
    /// <summary>The connections that are left for listeners, locks, the projection, recurring jobs and single commands.</summary>
    private const int Reserved = 10;

    private static readonly ConditionalWeakTable<IMartenDatabase, Queues> ByDatabase = [];

    /// <summary>From here on, everything that the session reads is as it stood at one instant.</summary>
    public static async Task BeginSnapshotAsync(this IDocumentSession session, CancellationToken cancellation)
    {
        await ByDatabase.GetValue(session.Database, QueuesFor).Snapshots.BeginAsync(session, cancellation);
        await session.RunAsync("set transaction isolation level repeatable read, read only", [], cancellation);
    }

    /// <summary>From here on, everything that the session does commits together.</summary>
    public static Task BeginWriteAsync(this IDocumentSession session, CancellationToken cancellation) =>
        ByDatabase.GetValue(session.Database, QueuesFor).Writes.BeginAsync(session, cancellation);

    private static Queues QueuesFor(IMartenDatabase database)
    {
        using var unopened = database.CreateConnection();
        var poolSize = new NpgsqlConnectionStringBuilder(unopened.ConnectionString).MaxPoolSize;
        var places = Math.Max(2, poolSize - Reserved);
        var writes = Math.Max(1, places * 2 / 5);
        return new Queues(new TransactionQueue(places - writes), new TransactionQueue(writes));
    }

    private sealed record Queues(TransactionQueue Snapshots, TransactionQueue Writes);
}
