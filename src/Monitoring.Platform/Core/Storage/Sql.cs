using System.Data.Common;
using Marten;
using Marten.Internal.Sessions;
using Monitoring.Platform.Core.Access;
using Npgsql;
using Weasel.Postgresql;
using Weasel.Postgresql.Tables;

namespace Monitoring.Platform.Core.Storage;

/// <summary>Plain SQL with positional parameters, on a Marten session, for the tables that are not documents.</summary>
internal static class Sql
{
    public static async Task<List<T>> RowsAsync<T>(
        this IQuerySession session, string sql, object?[] values, Func<DbDataReader, T> read, CancellationToken cancellation)
    {
        await using var batch = Batch(session, sql, values);
        await using var reader = await ((QuerySession)session).ExecuteReaderAsync(batch, cancellation);
        var rows = new List<T>();
        while (await reader.ReadAsync(cancellation))
            rows.Add(read(reader));

        // A refusal by the fence comes after the rows.
        await reader.NextResultAsync(cancellation);
        return rows;
    }

    /// <summary>The first column of the first row; the default if there is none.</summary>
    public static async Task<T?> ValueAsync<T>(this IQuerySession session, string sql, object?[] values, CancellationToken cancellation) =>
        (await session.RowsAsync(sql, values, row => row.OrNull<T>(0), cancellation)).FirstOrDefault();

    public static Task RunAsync(this IQuerySession session, string sql, object?[] values, CancellationToken cancellation) =>
        session.RowsAsync(sql, values, _ => true, cancellation);

    /// <summary>Begins PostgreSQL's quickest way of adding rows, within the session's open transaction.</summary>
    public static Task<NpgsqlBinaryImporter> BeginCopyAsync(
        this IQuerySession session, string table, string columns, CancellationToken cancellation) =>
        session.Connection.BeginBinaryImportAsync($"copy {table} ({columns}) from stdin (format binary)", cancellation);

    public static T? OrNull<T>(this DbDataReader row, int column) => row.IsDBNull(column) ? default : row.GetFieldValue<T>(column);

    /// <summary>Declares a table that is kept in step with the code at every start.</summary>
    /// <param name="key">Its primary key, as <c>name type</c>.</param>
    /// <param name="columns">The others, likewise.</param>
    public static Table AddTable(this StoreOptions store, string name, string[] key, params string[] columns)
    {
        var table = new Table(new PostgresqlObjectName(EventStoreSetup.Schema, name, SchemaUtils.IdentifierUsage.General));
        foreach (var column in key.Concat(columns))
        {
            var parts = column.Split(' ', 2);
            var added = table.AddColumn(parts[0], parts[1]);
            if (key.Contains(column))
                added.AsPrimaryKey();
        }

        store.Storage.ExtendedSchemaObjects.Add(table);
        return table;
    }

    /// <summary>Stops PostgreSQL trying to compress these columns. Marten's declarations cannot say so.</summary>
    public static async Task StoreUncompressedAsync(
        this IQuerySession session, string table, string[] columns, CancellationToken cancellation)
    {
        // Only those not yet so, since altering a table waits for its readers.
        const string Compressed =
            "select attname from pg_attribute where attrelid = $1::regclass and attname = any($2) and attstorage = 'x'";
        foreach (var column in await session.RowsAsync(Compressed, [table, columns], row => row.GetString(0), cancellation))
            await session.RunAsync($"alter table {table} alter {column} set storage external", [], cancellation);
    }

    /// <summary>Within a <see cref="TenantScope"/>, the fence goes with the statement, in the same round trip and transaction.</summary>
    private static NpgsqlBatch Batch(IQuerySession session, string sql, object?[] values)
    {
        var command = new NpgsqlBatchCommand(sql);
        foreach (var value in values)
            command.Parameters.Add(value as NpgsqlParameter ?? new NpgsqlParameter { Value = value ?? DBNull.Value });

        var batch = new NpgsqlBatch { BatchCommands = { command } };
        if (TenantScope.CallerOf(session) is { } caller)
            batch.BatchCommands.Add(TenantFence.Statement(caller.Tenant, caller.Incarnation));
        return batch;
    }
}
