using System.Data.Common;
using System.Runtime.ExceptionServices;
using JasperFx;
using Marten;
using Weasel.Core;
using Weasel.Core.Migrations;
using Weasel.Postgresql.Tables;

namespace Monitoring.Platform.Core.Storage;

internal static class SchemaUpdate
{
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
