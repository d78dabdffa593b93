using DotNet.Testcontainers.Builders;
using Monitoring.Host.Database;
using Monitoring.Service.Tests.Support;
using Npgsql;
using Testcontainers.PostgreSql;

[assembly: AssemblyFixture(typeof(TestPostgres))]

namespace Monitoring.Service.Tests.Support;

/// <summary>One server for all tests, started on first use: in a container where Docker runs, embedded where it does not.</summary>
public sealed class TestPostgres : IAsyncDisposable
{
    private readonly Lazy<Task<string>> server;
    private PostgreSqlContainer? container;
    private EmbeddedPostgres? embedded;
    private ScratchFolder? folder;

    public TestPostgres() => server = new(async () => await StartContainerAsync() ?? await StartEmbeddedAsync());

    private static bool DockerIsSetUp
    {
        get
        {
            var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
            string[] signs =
            [
                "/var/run/docker.sock", $"{Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR")}/docker.sock", @"\\.\pipe\docker_engine",
                $"{home}/.docker/run/docker.sock", $"{home}/.docker/desktop/docker.sock", $"{home}/.testcontainers.properties",
            ];
            return Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 } || signs.Any(File.Exists);
        }
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        var address = new NpgsqlConnectionStringBuilder(await server.Value);
        var name = $"test_{Guid.NewGuid():N}";
        await using var source = NpgsqlDataSource.Create(address);
        await using var create = source.CreateCommand($"create database {name}");
        await create.ExecuteNonQueryAsync();
        address.Database = name;
        return address.ConnectionString;
    }

    public async ValueTask DisposeAsync()
    {
        if (container is not null)
            await container.DisposeAsync();
        if (embedded is not null)
            await embedded.DisposeAsync();
        folder?.Dispose();
    }

    private async Task<string?> StartContainerAsync()
    {
        if (!DockerIsSetUp)
            return null;
        try
        {
            container = new PostgreSqlBuilder("postgres:18").WithCommand("-c", "max_connections=200").Build();
        }
        catch (DockerUnavailableException)
        {
            return null;
        }

        await container.StartAsync();
        return container.GetConnectionString();
    }

    private async Task<string> StartEmbeddedAsync()
    {
        folder = new ScratchFolder();
        embedded = await EmbeddedPostgres.StartAsync(folder.Path, TextWriter.Null, CancellationToken.None);
        return embedded.ConnectionString;
    }
}
