using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Npgsql;

namespace Monitoring.Platform.Storage;

public sealed class UnusableDatabaseException(string message) : Exception(message);

/// <summary>Tries each database before the libraries do, since they retry any fault in silence, and then do not say whose it is.</summary>
public static class DatabaseCheck
{
    private const string MayHaveSchemas = """
        select has_database_privilege(current_database(), 'create') or exists (select from pg_namespace where nspname = $1)
        """;

    /// <summary>For a server that is starting beside the platform.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static async Task RunAsync(PlatformSettings settings, IConfiguration configuration, CancellationToken cancellation)
    {
        var further = FurtherDatabase.In(configuration, settings.ConnectionString);
        await TryAsync("The database", settings.ConnectionString, cancellation);
        foreach (var database in further)
            await TryAsync($"The database '{database.Name}'", database.ConnectionString, cancellation);
    }

    private static async Task TryAsync(string name, string connection, CancellationToken cancellation)
    {
        await using var source = NpgsqlDataSource.Create(connection);
        await using var ask = source.CreateCommand(MayHaveSchemas);
        ask.Parameters.AddWithValue(EventStoreSetup.Schema);
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(500, cancellation))
        {
            try
            {
                if (await ask.ExecuteScalarAsync(cancellation) is true)
                    return;
                throw new UnusableDatabaseException($"{name} cannot be used: the role may not create schemas. Grant it CREATE there.");
            }
            catch (NpgsqlException error) when (!error.IsTransient || waited.Elapsed > Patience)
            {
                throw new UnusableDatabaseException($"{name} cannot be used: {error.Message}");
            }
            catch (NpgsqlException)
            {
                // Not up yet.
            }
        }
    }
}
