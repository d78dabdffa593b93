using Marten;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// Says up to which sequence number no event can still appear. Writers commit in any order, so a missing number belongs either to a write
/// that is under way or to one that was rolled back. PostgreSQL tells them apart: a transaction locks the sequence before it takes a
/// number, and keeps that lock until it has ended.
/// </summary>
internal static class SettledEvents
{
    /// <summary>Without the upper bound, PostgreSQL would read the whole table until it has first analysed it.</summary>
    private const string SelectNew = $"""
        select max(seq_id), count(*) from {EventStoreSetup.Schema}.mt_events
        where seq_id > $1 and seq_id <= {EventStoreSetup.LastSequenceSql}
        """;

    private const string SelectWriters = $"""
        select virtualtransaction from pg_locks
        where relation = '{EventStoreSetup.Schema}.mt_events_sequence'::regclass and mode = 'RowExclusiveLock'
            and database = (select oid from pg_database where datname = current_database())
        """;

    /// <summary>Finds the last event that is stored, and waits for every write that might still add one before it.</summary>
    /// <param name="settled">A sequence number that is known to be settled.</param>
    /// <returns>The sequence number of that event. Null if there is none after <paramref name="settled"/>.</returns>
    public static async Task<long?> WaitAsync(IQuerySession session, long settled, CancellationToken cancellation)
    {
        var found = await session.RowsAsync(
            SelectNew, [settled], row => (Last: row.OrNull<long?>(0), Count: row.GetInt64(1)), cancellation);
        var (last, count) = found[0];
        if (last is null || last - settled == count)
            return last;

        // A writer that comes after this look can only take higher numbers.
        var writers = await WritersAsync(session, cancellation);
        for (var pause = 5; writers.Count > 0; pause = Math.Min(pause + 2, 100))
        {
            await Task.Delay(pause, cancellation);
            writers = [.. writers.Intersect(await WritersAsync(session, cancellation))];
        }
        return last;
    }

    private static Task<List<string>> WritersAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(SelectWriters, [], row => row.GetString(0), cancellation);
}
