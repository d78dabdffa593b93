using Npgsql;

namespace Monitoring.Service.Tests.Support;

internal static class HeldLocks
{
    /// <summary>No event is dispatched, and so none is scored, until the connection is disposed of.</summary>
    public static Task<NpgsqlConnection> PauseScoringAsync(string database) =>
        TakeAsync(database, "select from monitoring.scoring_dispatch for update");

    /// <summary>Keeps the locks that the statement takes until the connection is disposed of.</summary>
    public static async Task<NpgsqlConnection> TakeAsync(string database, string statement)
    {
        var connection = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(database) { Pooling = false }.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"begin; {statement}", connection);
        await command.ExecuteNonQueryAsync();
        return connection;
    }
}
