using System.Net;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Storage;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Core.Storage;

public sealed class ConnectionTests(TestPostgres postgres, SharedService shared)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("", 30, 10, 2)]
    [InlineData("MaxPoolSize=80;Connection Idle Lifetime=300", 80, 300, 2)]
    [InlineData("maximum pool size=100;ConnectionIdleLifetime=1", 100, 1, 1)]
    [InlineData("Minimum Pool Size=40;Connection Pruning Interval=60", 40, 60, 60)]
    public void The_operators_settings_of_the_pool_win(string given, int size, int idleSeconds, int pruningSeconds)
    {
        var settings = new NpgsqlConnectionStringBuilder(ConnectionPool.WithDefaults($"Host=somewhere;{given}"));

        Assert.Equal(size, settings.MaxPoolSize);
        Assert.Equal(idleSeconds, settings.ConnectionIdleLifetime);
        Assert.Equal(pruningSeconds, settings.ConnectionPruningInterval);
    }

    [Fact]
    public async Task Hundreds_of_readers_and_waiting_writers_are_all_answered_within_the_pool()
    {
        var database = await postgres.CreateDatabaseAsync();
        await using var service = await TestService.StartAsync(database);
        var admin = await service.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);

        var reads = Enumerable.Range(0, 300).Select(_ => admin.StatusAsync("GET", "/assessments"));
        var writes = Enumerable.Range(1, 60).Select(number => admin.StatusAsync(
            "PUT", "/enterprises/A/statements/2024Q4?wait=true", new { months = 12, items = Sound.With(("revenue", 9_000 + number)) }));
        var answers = Task.WhenAll(writes.Concat(reads));

        await using var observer = NpgsqlDataSource.Create(database);
        await using var count = observer.CreateCommand(
            """
            select count(*) from pg_stat_activity
            where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid()
            """);
        var most = 0L;
        do
        {
            most = Math.Max(most, (long)(await count.ExecuteScalarAsync(Cancellation))!);
        }
        while (await Task.WhenAny(answers, Task.Delay(50, Cancellation)) != answers);

        Assert.All(await answers, status => Assert.Equal(HttpStatusCode.OK, status));

        // The server may go on listing a connection for a moment after the pool has replaced it.
        Assert.InRange(most, 1, ConnectionPool.DefaultSize + 2);
    }

    [Fact]
    public async Task A_tenant_whose_snapshots_stay_open_leaves_places_for_the_others()
    {
        var slow = await shared.NewTenantAsync();
        var other = await shared.NewTenantAsync();
        var store = (await shared.GetAsync()).Services.GetRequiredService<IDocumentStore>();
        var sessions = Enumerable.Range(0, 40).Select(_ => store.LightweightSession(slow.Tenant)).ToList();
        var release = new TaskCompletionSource();
        var holders = sessions.ConvertAll(async session =>
        {
            await using var closing = session;
            await session.BeginSnapshotAsync(Cancellation);
            await release.Task;
        });

        var status = await other.StatusAsync("GET", "/assessments");
        release.SetResult();
        await Task.WhenAll(holders);

        Assert.Equal(HttpStatusCode.OK, status);
    }

    [Fact]
    public async Task More_locks_can_be_held_than_the_pool_has_connections_and_each_has_one_holder()
    {
        var service = await shared.GetAsync();
        var store = service.Services.GetRequiredService<IDocumentStore>();
        var names = Enumerable.Range(0, 250).Select(_ => $"test/{Guid.NewGuid()}").ToList();
        await using var otherNode = NpgsqlDataSource.Create(service.Database);
        await using var tryLock = otherNode.CreateCommand($"select pg_try_advisory_xact_lock(hashtextextended('{names[0]}', 0))");

        var locks = await Task.WhenAll(names.Select(name => DatabaseLock.TakeAsync(store, name, Cancellation)));
        Assert.Null(await DatabaseLock.TryTakeAsync(store, names[0], Cancellation));
        Assert.Equal(false, await tryLock.ExecuteScalarAsync(Cancellation));

        await locks[0].DisposeAsync();
        Assert.Equal(true, await tryLock.ExecuteScalarAsync(Cancellation));
        Assert.Null(await DatabaseLock.TryTakeAsync(store, names[1], Cancellation));
        foreach (var held in locks)
            await held.DisposeAsync();
    }
}
