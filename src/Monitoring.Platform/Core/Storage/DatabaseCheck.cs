using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core.Configuration;
using Npgsql;

namespace Monitoring.Platform.Core.Storage;

public sealed class UnusableDatabaseException(string message) : Exception(message);

/// <summary>Tries each database before the libraries do, since they retry any fault in silence, and then do not say whose it is.</summary>
public static class DatabaseCheck
{
    /// <summary>Tells one database from another however their addresses are spelt. Null if the role can have no schema there.</summary>
    private const string Identity = """
        select extract(epoch from pg_postmaster_start_time()) || '/' || current_database()
        where has_database_privilege(current_database(), 'create') or exists (select from pg_namespace where nspname = $1)
        """;

    /// <summary>For a server that is starting beside the platform.</summary>
    private static readonly TimeSpan StartupTimeout = TimeSpan.FromSeconds(30);

    public static async Task RunAsync(PlatformSettings settings, IConfiguration configuration, CancellationToken cancellation)
    {
        var further = FurtherDatabase.In(configuration);
        HashSet<string> found = [await IdentifyAsync("The database", settings.ConnectionString, cancellation)];
        foreach (var (name, connection, _) in further)
        {
            if (!found.Add(await IdentifyAsync($"The database '{name}'", connection, cancellation)))
                throw new SettingException($"Databases:{name}:ConnectionString", "that of a database that no other setting names");
        }
    }

    private static async Task<string> IdentifyAsync(string name, string connection, CancellationToken cancellation)
    {
        await using var source = NpgsqlDataSource.Create(connection);
        await using var ask = source.CreateCommand(Identity);
        ask.Parameters.AddWithValue(EventStoreSetup.Schema);
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(500, cancellation))
        {
            try
            {
                return await ask.ExecuteScalarAsync(cancellation) as string
                    ?? throw new UnusableDatabaseException($"{name} cannot be used: the role needs the CREATE privilege there.");
            }
            catch (NpgsqlException error) when (!error.IsTransient || waited.Elapsed > StartupTimeout)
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
