using System.Net;
using Microsoft.Extensions.Time.Testing;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations.Health;

public sealed class StallTests(TestPostgres postgres)
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_long_snapshot_beside_a_gap_shows_as_a_stall_and_leaves_the_node_in_service()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var service = await TestService.StartAsync(await postgres.CreateDatabaseAsync(), clock);
        var admin = await service.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);

        // Like pg_dump, it holds one snapshot and is still reading after an append has taken a number and rolled back.
        await using var database = NpgsqlDataSource.Create(service.Database);
        await using var dump = await database.OpenConnectionAsync(Stop);
        await RunAsync(dump, "begin isolation level repeatable read, read only; select count(*) from monitoring.mt_events");
        await RawDatabase.SqlAsync(service, "begin; select nextval('monitoring.mt_events_sequence'); rollback");
        await RunAsync(dump, "select count(*) from monitoring.mt_streams");
        await admin.PutAsync("/enterprises/B/statements/2024Q4", new { months = 12, items = Sound });

        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/health/ready", Stop)).StatusCode);
        clock.Advance(TimeSpan.FromMinutes(4));
        var ready = await service.Http.GetAsync("/health/ready", Stop);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, ready.StatusCode);
        Assert.Contains("long transaction", await ready.Content.ReadAsStringAsync(Stop));
        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/health/database", Stop)).StatusCode);
        Assert.Equal(240, Gauges.Read(service, "monitoring.projection.stall"));

        await RunAsync(dump, "commit");
        await admin.SubmitAsync("C", "2024Q4", Sound);
        Assert.Equal(3, (await admin.ListAsync("/assessments")).Length);
        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/health/ready", Stop)).StatusCode);
        Assert.Equal(0, Gauges.Read(service, "monitoring.projection.stall"));
    }

    private static async Task RunAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync(Stop);
    }
}
