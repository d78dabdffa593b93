using Npgsql;

namespace Monitoring.Host.Database;

/// <summary>A real PostgreSQL server under the data directory, running until disposed. Dispose it last.</summary>
public sealed class EmbeddedPostgres : IAsyncDisposable
{
    /// <summary>Of the database, and of the ordinary role that owns it.</summary>
    private const string Name = "monitoring";

    private readonly CancellationTokenSource stopping = new();
    private readonly FileStream folderLock;
    private readonly PostgresServer server;
    private readonly TextWriter progress;
    private readonly Task watching;

    private EmbeddedPostgres(
        FileStream folderLock, Cluster cluster, PostgresServer server, Postmaster postmaster, string password, TextWriter progress)
    {
        this.folderLock = folderLock;
        this.server = server;
        this.progress = progress;
        ConnectionString = Address(server, Name, password).ConnectionString;
        watching = RestartAfterCrashesAsync(cluster, postmaster, stopping.Token);
    }

    /// <summary>To the UTF-8 database <c>monitoring</c>, as its owner, who may create other databases but is no superuser.</summary>
    public string ConnectionString { get; }

    /// <exception cref="DatabaseStartException">It cannot run; the message tells the user why.</exception>
    public static async Task<EmbeddedPostgres> StartAsync(string dataDirectory, TextWriter progress, CancellationToken cancellation) =>
        await StartAsync(dataDirectory, await BinarySources.OfThisMachineAsync(cancellation), progress, cancellation);

    public async ValueTask DisposeAsync()
    {
        if (stopping.IsCancellationRequested)
            return;
        await stopping.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await StopAsync(server, folderLock, progress);
        stopping.Dispose();
    }

    internal static async Task<EmbeddedPostgres> StartAsync(
        string dataDirectory, BinarySources sources, TextWriter progress, CancellationToken cancellation)
    {
        FileStream? folderLock = null;
        PostgresServer? server = null;
        try
        {
            var cluster = new Cluster(dataDirectory);
            folderLock = cluster.Lock();
            server = await PrepareAsync(cluster, sources, progress, cancellation);
            var password = cluster.ReadPassword();
            if (File.Exists(cluster.PidFile))
                await progress.WriteLineAsync("The database was not shut down last time; recovering it.");

            var postmaster = await server.StartAsync(cancellation);
            await EnsureDatabaseAsync(server, password, cancellation);
            return new(folderLock, cluster, server, postmaster, password, progress);
        }
        catch (Exception error)
        {
            await StopAsync(server, folderLock, progress);
            cancellation.ThrowIfCancellationRequested();
            if (error is IOException or UnauthorizedAccessException or ArgumentException or NpgsqlException)
                throw new DatabaseStartException($"The database in '{dataDirectory}' cannot be used: {error.Message}", error);
            throw;
        }
    }

    internal static async Task<PostgresServer> PrepareAsync(
        Cluster cluster, BinarySources sources, TextWriter progress, CancellationToken cancellation)
    {
        DraftFolder.RemoveLeftovers(cluster.Home);
        var user = await SystemUser.ForAsync(cluster.Folder, cancellation);
        await user.EnsureCanReachAsync(cluster.Home, cancellation);
        var binaries = await Binaries.FindAsync(sources, cluster, user, progress, cancellation);
        if (!cluster.Exists)
        {
            await progress.WriteLineAsync($"Creating a PostgreSQL {binaries.Major} database in {cluster.Home}.");
            await cluster.CreateAsync(binaries, user, cancellation);
        }

        return new PostgresServer(cluster, binaries, user);
    }

    private static NpgsqlConnectionStringBuilder Address(PostgresServer server, string userAndDatabase, string password) => new()
    {
        Host = "127.0.0.1",
        Port = server.Port,
        Database = userAndDatabase,
        Username = userAndDatabase,
        Password = password,
        SslMode = SslMode.Disable,
        GssEncryptionMode = GssEncryptionMode.Disable,
    };

    private static async Task EnsureDatabaseAsync(PostgresServer server, string password, CancellationToken cancellation)
    {
        await using var source = NpgsqlDataSource.Create(Address(server, Cluster.Superuser, password));
        var quoted = password.Replace("'", "''");
        (string Exists, string Create)[] steps =
        [
            ($"select 1 from pg_roles where rolname = '{Name}'", $"create role {Name} login createdb password '{quoted}'"),
            ($"select 1 from pg_database where datname = '{Name}'", $"create database {Name} owner {Name}"),
        ];
        foreach (var step in steps)
        {
            await using var exists = source.CreateCommand(step.Exists);
            await using var create = source.CreateCommand(step.Create);
            if (await exists.ExecuteScalarAsync(cancellation) is null)
                await create.ExecuteNonQueryAsync(cancellation);
        }
    }

    private static async Task StopAsync(PostgresServer? server, FileStream? folderLock, TextWriter progress)
    {
        await using var held = folderLock;
        try
        {
            await (server?.StopAsync(CancellationToken.None) ?? Task.CompletedTask);
        }
        catch (Exception error) when (IsExpectedFailure(error))
        {
            await progress.WriteLineAsync(error.Message);
        }
    }

    private static bool IsExpectedFailure(Exception error) => error is DatabaseStartException or IOException or UnauthorizedAccessException;

    private async Task RestartAfterCrashesAsync(Cluster cluster, Postmaster postmaster, CancellationToken cancellation)
    {
        var failing = false;
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(failing ? 10 : 0.5), cancellation);
            try
            {
                // A server that took its pid file away was stopped on purpose, as when the machine shuts down.
                if (!failing && (postmaster.IsAlive || Postmaster.Read(cluster) != postmaster))
                    continue;
                failing = true;
                await progress.WriteLineAsync("PostgreSQL ended unexpectedly; starting it again.");
                postmaster = await server.StartAsync(cancellation);
                failing = false;
            }
            catch (Exception error) when (IsExpectedFailure(error))
            {
                await progress.WriteLineAsync(error.Message);
            }
        }
    }
}
