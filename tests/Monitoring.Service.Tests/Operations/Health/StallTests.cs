using System.Net;
using Microsoft.Extensions.Time.Testing;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations.Health;

public sealed class StallTests(TestPostgres postgres, SharedService shared)
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_write_that_hangs_shows_as_a_stall_and_leaves_the_node_in_service()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var service = await TestService.StartAsync(await postgres.CreateDatabaseAsync(), clock);
        var admin = await service.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);

        // The writer has taken a number, and has neither stored its event nor given up.
        await using var database = NpgsqlDataSource.Create(service.Database);
        await using var writer = await database.OpenConnectionAsync(Stop);
        await RunAsync(writer, "begin; select nextval('monitoring.mt_events_sequence')");
        await admin.PutAsync("/enterprises/B/statements/2024Q4", new { months = 12, items = Sound });

        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/health/ready", Stop)).StatusCode);
        clock.Advance(TimeSpan.FromMinutes(4));
        var ready = await service.Http.GetAsync("/health/ready", Stop);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, ready.StatusCode);
        Assert.Contains("long transaction", await ready.Content.ReadAsStringAsync(Stop));
        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/health/database", Stop)).StatusCode);
        Assert.Equal(240, Gauges.Read(service, "monitoring.projection.stall"));

        Assert.Single(await admin.ListAsync("/assessments"));

        await RunAsync(writer, "rollback");
        await admin.SubmitAsync("C", "2024Q4", Sound);
        Assert.Equal(3, (await admin.ListAsync("/assessments")).Length);
        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/health/ready", Stop)).StatusCode);
        Assert.Equal(0, Gauges.Read(service, "monitoring.projection.stall"));
    }

    [Fact]
    public async Task A_long_snapshot_beside_a_write_that_was_rolled_back_delays_nothing()
    {
        var admin = await shared.NewTenantAsync();

        // Like pg_dump or a backtest, it holds one snapshot, and is still reading after an append has taken a number and rolled back.
        await using var database = NpgsqlDataSource.Create(admin.Service.Database);
        await using var dump = await database.OpenConnectionAsync(Stop);
        await RunAsync(dump, "begin isolation level repeatable read, read only; select last_value from monitoring.mt_events_sequence");
        await RawDatabase.SqlAsync(admin.Service, "begin; select nextval('monitoring.mt_events_sequence'); rollback");
        await RunAsync(dump, "select count(*) from monitoring.mt_streams");

        await admin.SubmitAsync("A", "2024Q4", Sound);

        Assert.Single(await admin.ListAsync("/assessments"));
    }

    private static async Task RunAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync(Stop);
    }
}
