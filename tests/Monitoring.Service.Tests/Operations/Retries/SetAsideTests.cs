using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Platform.Scoring.Editions;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;
using static Monitoring.Service.Tests.Support.RawDatabase;

namespace Monitoring.Service.Tests.Operations.Retries;

/// <summary>On a platform of their own, since they damage its database, and a rebuild touches every tenant.</summary>
public sealed class SetAsideTests(SetAsideTests.OwnPlatform platform, TestPostgres postgres) : IClassFixture<SetAsideTests.OwnPlatform>
{
    private const string WholeTable = "/assessments?format=csv&ratios=true";
    private const string Author = """ "by": {"id": "key:1", "name": "A key"} """;
    private const string SoundData = $$"""{ {{Author}}, "description": {"tags": [], "peer": false, "closed": false} }""";
    private const string NoDescription = $$"""{ {{Author}} }""";
    private const string Unreadable = $$"""{ {{Author}}, "description": 7 }""";

    private TestService Service => platform.Service;

    [Theory]
    [InlineData("enterprise_described", NoDescription, "event_failed")]
    [InlineData("enterprise_described", Unreadable, "event_unreadable")]
    [InlineData("enterprise_garbled", SoundData, "event_unknown")]
    public async Task A_damaged_event_sets_aside_its_own_tenant_until_it_is_corrected_and_retried(string type, string data, string cause)
    {
        var damaged = await TenantAsync(Service);
        var sound = await TenantAsync(Service);
        var sequence = await AppendAsync(damaged, "enterprise/A", type, data);

        await sound.SubmitAsync("LATER", "2024Q4", Insolvent);
        await AssertSetAsideAsync(damaged, cause, $"Event {sequence} ");
        Assert.Null((await ListedAsync(sound)).At("set_aside"));
        Assert.NotEmpty(await sound.ScanAsync());

        var waited = await damaged.SendAsync("PUT", "/enterprises/LATER/statements/2024Q4?wait=true", BodyOf(Insolvent));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, waited.Status);
        await damaged.GetAsync("/enterprises/LATER/statements/2024Q4");
        Assert.Contains(type, BackupTests.Unpack(await BackupTests.BackUpAsync(damaged)));

        await AssertEnterpriseIsRefusedAsync(damaged, cause == "event_unknown" ? "is damaged" : $"Event {sequence} ");

        var tooSoon = await Service.Operator.SendAsync("POST", $"/tenants/{damaged.Tenant}/retry");
        Assert.Equal(HttpStatusCode.Conflict, tooSoon.Status);
        await AssertSetAsideAsync(damaged, cause, $"Event {sequence} ");

        await SqlAsync(
            Service, $"update monitoring.mt_events set type = 'enterprise_described', data = '{SoundData}' where seq_id = {sequence}");
        await RetryAndCompareAsync(damaged, sound);
    }

    [Fact]
    public async Task A_write_that_the_database_refuses_at_the_commit_leaves_nothing_of_its_batch()
    {
        var refused = await TenantAsync(Service);
        var sound = await TenantAsync(Service);
        await SqlAsync(
            Service,
            $"""
            create function refuse() returns trigger language plpgsql as $$ begin raise 'refused'; end $$;
            create constraint trigger refuse after insert or update on monitoring.cohorts initially deferred
                for each row when (new.tenant_id like '{refused.Tenant}/%') execute function refuse()
            """);

        await refused.PutAsync("/enterprises/LATER/statements/2024Q4", BodyOf(Insolvent));
        await sound.SubmitAsync("LATER", "2024Q4", Insolvent);

        await AssertSetAsideAsync(refused, "write_refused", "The database refused");
        var stored = await SqlAsync(
            Service, $"select string_agg(code, ',') from monitoring.enterprises where tenant_id like '{refused.Tenant}/%'");
        Assert.Equal("A", stored);
        await SqlAsync(Service, "drop function refuse cascade");
        await RetryAndCompareAsync(refused, sound);
    }

    [Fact]
    public async Task Statements_that_are_filed_during_a_retry_are_all_scored()
    {
        var admin = await TenantAsync(Service);
        var sequence = await AppendAsync(admin, "enterprise/A", "enterprise_described", NoDescription);
        await Eventually.TrueAsync(async () => (await ListedAsync(admin)).At("set_aside") is not null);
        await SqlAsync(Service, $"update monitoring.mt_events set data = '{SoundData}' where seq_id = {sequence}");

        var retry = Service.Operator.PostAsync($"/tenants/{admin.Tenant}/retry");
        for (var i = 0; !retry.IsCompleted; i++)
            await admin.PutAsync($"/enterprises/E{i}/statements/2024Q4", BodyOf(Sound));
        await retry;

        await admin.SubmitAsync("LAST", "2024Q4", Sound, sector: "46.90");
        Assert.Equal(await admin.TextAsync($"{WholeTable}&as_of=2100-01-01"), await admin.TextAsync(WholeTable));
        var filed = await SqlAsync(
            Service, $"select count(*) from monitoring.mt_streams where tenant_id = '{admin.Tenant}' and id like 'enterprise/%'");
        Assert.Equal(filed, (long)(await admin.ListAsync("/assessments?limit=10000")).Length);
    }

    [Theory]
    [InlineData("enterprise/A", "enterprise_described", NoDescription)]
    [InlineData("tenant", "policy_changed", NoDescription)]
    [InlineData("alert/00000000-0000-0000-0000-000000000001", "alert_raised", "[]")]
    public async Task A_rebuild_and_a_deletion_work_while_a_tenant_is_set_aside(string stream, string type, string data)
    {
        var damaged = await TenantAsync(Service);
        var sound = await TenantAsync(Service);
        var scores = await sound.TextAsync(WholeTable);
        await AppendAsync(damaged, stream, type, data);

        await Service.Operator.PostAsync("/rebuilds?wait=true");
        Assert.Equal(scores, await sound.TextAsync(WholeTable));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await damaged.StatusAsync("GET", WholeTable));
        var whenReadingThePolicy = stream == "tenant" ? HttpStatusCode.ServiceUnavailable : HttpStatusCode.OK;
        Assert.Equal(whenReadingThePolicy, await damaged.StatusAsync("GET", "/rules"));

        await Service.Operator.DeleteAsync($"/tenants/{damaged.Tenant}?confirm={damaged.Tenant}");
        Assert.Equal("healthy", (await HealthAsync(Service)).Text("status"));
        var reborn = await Service.Operator.PostAsync("/tenants", new { id = damaged.Tenant, name = "Again", currency = "UAH" });
        await Service.WithKey(reborn.Text("api_key")).SubmitAsync("A", "2024Q4", Sound);
    }

    [Fact]
    public async Task A_whole_batch_of_unknown_events_stops_nobody()
    {
        var damaged = await TenantAsync(Service);
        var sound = await TenantAsync(Service);
        await using (await HeldLocks.PauseScoringAsync(Service.Database))
        {
            await AppendAsync(damaged, "enterprise/A", "enterprise_garbled", "{}", count: EventApplier.EventsAtOnce + 1);
            await sound.PutAsync("/enterprises/BEHIND/statements/2024Q4", BodyOf(Sound));
        }

        await sound.SubmitAsync("LATER", "2024Q4", Sound);
        Assert.Equal(3, (await sound.ListAsync("/assessments")).Length);
        await Eventually.TrueAsync(async () => (await ListedAsync(damaged)).At("set_aside") is not null);
        Assert.Equal("event_unknown", (await ListedAsync(damaged)).Text("set_aside.cause"));
        await Service.Operator.DeleteAsync($"/tenants/{damaged.Tenant}?confirm={damaged.Tenant}");
    }

    [Fact]
    public async Task An_event_of_a_later_release_stops_the_projection_and_sets_nobody_aside()
    {
        var admin = await TenantAsync(Service);
        await SqlAsync(Service, "insert into monitoring.event_types values ('enterprise_merged')");
        var sequence = await AppendAsync(admin, "enterprise/A", "enterprise_merged", SoundData);

        await Eventually.TrueAsync(async () => (await HealthAsync(Service)).Text("status") == "unhealthy");
        Assert.Null((await ListedAsync(admin)).At("set_aside"));

        await SqlAsync(Service, $"update monitoring.mt_events set type = 'enterprise_described' where seq_id = {sequence}");
        await Eventually.TrueAsync(async () => (await HealthAsync(Service)).Text("status") == "healthy");
    }

    [Theory]
    [InlineData("disk_full")]
    [InlineData("insufficient_privilege")]
    public async Task A_fault_of_the_database_itself_sets_nobody_aside(string error)
    {
        var admin = await TenantAsync(Service);
        await SqlAsync(
            Service,
            $"""
            create sequence {error};
            create function fail() returns trigger language plpgsql as $$ begin perform nextval('{error}'); raise {error}; end $$;
            create trigger fail before insert on monitoring.cohorts execute function fail()
            """);
        await admin.PutAsync("/enterprises/LATER/statements/2024Q4", BodyOf(Sound));
        await Eventually.TrueAsync(async () => await SqlAsync(Service, $"select is_called from {error}") is true);
        await SqlAsync(Service, "drop function fail cascade");

        await Eventually.TrueAsync(async () => await admin.StatusAsync("GET", "/enterprises/LATER") == HttpStatusCode.OK);
        Assert.Null((await ListedAsync(admin)).At("set_aside"));
    }

    [Fact]
    public async Task Connections_that_are_cut_in_the_middle_of_a_step_set_nobody_aside()
    {
        const string CutTheWaiting = """
            select bool_or(pg_terminate_backend(pid, 5000)) from pg_stat_activity
            where datname = current_database() and wait_event_type = 'Lock' and query like 'delete from monitoring.cohorts%'
            """;
        var admin = await TenantAsync(Service);
        await using (await HeldLocks.TakeAsync(Service.Database, "lock monitoring.cohorts in share mode"))
        {
            await admin.PutAsync("/enterprises/LATER/statements/2024Q4", BodyOf(Sound));
            for (var cut = 0; cut < 2; cut++)
                await Eventually.TrueAsync(async () => await SqlAsync(Service, CutTheWaiting) is true);
        }

        await admin.SubmitAsync("LAST", "2024Q4", Sound);
        Assert.Equal(3, (await admin.ListAsync("/assessments")).Length);
    }

    [Fact]
    public async Task A_tenant_stays_set_aside_after_a_restart()
    {
        var database = await postgres.CreateDatabaseAsync();
        ApiClient admin;
        await using (var first = await TestService.StartAsync(database))
        {
            admin = await TenantAsync(first);
            await AppendAsync(admin, "enterprise/A", "enterprise_described", NoDescription);
            await Eventually.TrueAsync(async () => (await ListedAsync(admin)).At("set_aside") is not null);
        }

        await using var second = await TestService.StartAsync(database);
        await AssertSetAsideAsync(admin with { Service = second }, "event_failed", "could not be applied");
        Assert.Equal(1, Gauges.Read(second, "monitoring.tenants.set_aside"));
    }

    [Fact]
    public async Task Only_a_tenant_that_is_set_aside_can_be_retried()
    {
        var admin = await TenantAsync(Service);
        Assert.Equal(HttpStatusCode.Conflict, await Service.Operator.StatusAsync("POST", $"/tenants/{admin.Tenant}/retry"));
        Assert.Equal(HttpStatusCode.NotFound, await Service.Operator.StatusAsync("POST", "/tenants/nobody/retry"));
    }

    private static object BodyOf(IReadOnlyDictionary<string, decimal> items) => new { months = 12, sector = "10.71", items };

    private static async Task<ApiClient> TenantAsync(Site site)
    {
        var admin = await site.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        return admin;
    }

    private static async Task<JsonNode> ListedAsync(ApiClient admin)
    {
        var tenants = await admin.Service.Operator.ListAsync("/tenants");
        return tenants.Single(tenant => tenant.Text("id") == admin.Tenant);
    }

    private static async Task<JsonNode> HealthAsync(Site site)
    {
        using var response = await site.Http.GetAsync("/health/ready", TestContext.Current.CancellationToken);
        return JsonNode.Parse(await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken))!;
    }

    private static async Task AssertSetAsideAsync(ApiClient admin, string cause, string detail)
    {
        await Eventually.TrueAsync(async () => (await ListedAsync(admin)).At("set_aside") is not null);
        Assert.Equal(cause, (await ListedAsync(admin)).Text("set_aside.cause"));
        string[] reads = [WholeTable, "/assessments", "/assessments?as_of=2100-01-01", "/enterprises/A/assessments/2024Q4", "/cohorts"];
        foreach (var path in reads)
        {
            var reply = await admin.SendAsync("GET", path);
            Assert.Equal((path, HttpStatusCode.ServiceUnavailable), (path, reply.Status));
            Assert.Contains(detail, reply.Json.Text("detail"));
        }
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await admin.StatusAsync("POST", "/scans"));

        var health = await HealthAsync(admin.Service);
        Assert.Equal("degraded", health.Text("status"));
        Assert.DoesNotContain(admin.Tenant, health.ToJsonString());
    }

    /// <summary>These fold the stream of the enterprise A themselves, and most of them need no scores.</summary>
    private static async Task AssertEnterpriseIsRefusedAsync(ApiClient admin, string detail)
    {
        Reply[] replies =
        [
            await admin.SendAsync("GET", "/enterprises/A/statements"),
            await admin.SendAsync("GET", "/enterprises/A/statements/2024Q4"),
            await admin.SendAsync("PUT", "/enterprises/A/statements/2024Q3", BodyOf(Sound)),
            await admin.SendAsync("DELETE", "/enterprises/A/statements/2024Q4"),
            await admin.SendAsync("PATCH", "/enterprises/A", new { name = "Renamed" }),
        ];
        Assert.All(replies, reply => Assert.Contains(detail, reply.Json.Text("detail")));

        var history = await admin.SendAsync("GET", "/enterprises/A/history");
        foreach (var reply in replies.Append(history))
        {
            Assert.Equal(HttpStatusCode.ServiceUnavailable, reply.Status);
            Assert.Contains("is set aside", reply.Json.Text("detail"));
        }

        var import = await admin.PostAsync("/imports", Csv(("A", "2024Q3", Sound)));
        var problems = $"/imports/{import.Text("id")}/problems";
        await Eventually.TrueAsync(async () => await admin.ListAsync(problems) is [_, ..]);
        var problem = Assert.Single(await admin.ListAsync(problems));
        Assert.Equal("damaged-event", problem.Text("code"));
        Assert.Contains(detail, problem.Text("message"));
    }

    private async Task RetryAndCompareAsync(ApiClient admin, ApiClient twin)
    {
        await Service.Operator.PostAsync($"/tenants/{admin.Tenant}/retry");
        Assert.Equal(await twin.TextAsync(WholeTable), await admin.TextAsync(WholeTable));
        Assert.NotEmpty(await admin.ScanAsync());
        await admin.SubmitAsync("AFTER", "2024Q4", Sound);
        Assert.Equal("healthy", (await HealthAsync(Service)).Text("status"));
    }

    public sealed class OwnPlatform(TestPostgres postgres) : IAsyncLifetime
    {
        public TestService Service { get; private set; } = null!;

        public async ValueTask InitializeAsync() => Service = await TestService.StartAsync(await postgres.CreateDatabaseAsync());

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
