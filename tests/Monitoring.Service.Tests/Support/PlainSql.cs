using Npgsql;

namespace Monitoring.Service.Tests.Support;

/// <summary>Runs SQL on a connection that is not pooled, because a dump changes its session's settings.</summary>
public sealed class PlainSql(string database)
{
    private readonly string address =
        new NpgsqlConnectionStringBuilder(database) { Pooling = false, CommandTimeout = 120 }.ConnectionString;

    public async Task RunAsync(string sql)
    {
        await using var source = NpgsqlDataSource.Create(address);
        await using var command = source.CreateCommand(sql);
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>The first column, which must be text.</summary>
    public async Task<List<string>> ListAsync(string sql)
    {
        await using var source = NpgsqlDataSource.Create(address);
        await using var command = source.CreateCommand(sql);
        await using var rows = await command.ExecuteReaderAsync();
        var values = new List<string>();
        while (await rows.ReadAsync())
            values.Add(rows.GetString(0));
        return values;
    }
}
