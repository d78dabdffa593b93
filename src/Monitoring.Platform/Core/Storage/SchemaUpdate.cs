using System.Data.Common;
using System.Runtime.ExceptionServices;
using JasperFx;
using Marten;
using Npgsql;
using Weasel.Core;
using Weasel.Core.Migrations;
using Weasel.Postgresql.Tables;

namespace Monitoring.Platform.Core.Storage;

internal static class SchemaUpdate
{
    /// <summary>No query is planned by an event's data, and sorting samples of it is most of what analysing the table costs.</summary>
    private const string SkipStatistics = $"""
        do $$ begin
            if not exists (
                select from pg_attribute
                where attrelid = '{EventStoreSetup.Schema}.mt_events'::regclass and attname = 'data' and attstattarget = 0) then
                alter table {EventStoreSetup.Schema}.mt_events alter data set statistics 0;
            end if;
        end $$
        """;

    /// <summary>
    /// Brings each database's tables to what Marten and our features declare, but for the foreign key from events to streams. Checking it
    /// takes as long as all the rest of storing an event, and every writer stores a stream in the same transaction as its events.
    /// </summary>
    public static async Task RunAsync(IDocumentStore store, CancellationToken cancellation)
    {
        foreach (var database in await store.Storage.AllDatabases())
        {
            var objects = database.AllObjects().ToArray();
            objects.OfType<Table>().Single(table => table.Identifier.Name == "mt_events").ForeignKeys.Clear();

            await using var connection = database.CreateConnection();
            await connection.OpenAsync(cancellation);
            var migration = await SchemaMigration.DetermineAsync(connection, cancellation, objects);
            await database.Migrator.ApplyAllAsync(connection, migration, AutoCreate.CreateOrUpdate, new Quiet(), cancellation);

            await using var command = new NpgsqlCommand(SkipStatistics, connection);
            await command.ExecuteNonQueryAsync(cancellation);
        }
    }

    /// <summary>Weasel's own logger would print every statement.</summary>
    private sealed class Quiet : IMigrationLogger
    {
        public void SchemaChange(string sql)
        {
        }

        public void OnFailure(DbCommand command, Exception ex) => ExceptionDispatchInfo.Throw(ex);
    }
}
