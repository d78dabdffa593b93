using System.Net;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;
using static Monitoring.Service.Tests.Support.RawDatabase;

namespace Monitoring.Service.Tests.Scoring.Editions;

/// <summary>Each holds up the building of an edition inside the database, and looks at what users see meanwhile.</summary>
public sealed class EditionTests(EditionTests.OwnPlatform platform, TestPostgres postgres) : IClassFixture<EditionTests.OwnPlatform>
{
    private const string WholeTable = "/assessments?format=csv&ratios=true";
    private const string FromEvents = $"{WholeTable}&as_of=2100-01-01";

    private TestService Service => platform.Service;

    [Fact]
    public async Task During_a_rebuild_the_scores_in_force_are_read_and_updated_and_the_new_ones_miss_nothing()
    {
        var admin = await TenantAsync(Service);
        var former = await EditionsAsync(admin);

        Task rebuild;
        await using (await HoldNewEditionsAsync(admin))
        {
            rebuild = Service.Operator.PostAsync("/rebuilds?wait=true");
            await IsHeldAsync(Service);
            await admin.SubmitAsync("LATE", "2024Q4", Insolvent, sector: "10.71");
            await admin.DeleteAsync("/enterprises/GEN-000002/statements/2024Q3?wait=true");

            Assert.Equal(await admin.TextAsync(FromEvents), await admin.TextAsync(WholeTable));
            Assert.False(rebuild.IsCompleted);
        }

        await rebuild;
        Assert.Equal(await admin.TextAsync(FromEvents), await admin.TextAsync(WholeTable));
        Assert.Contains("LATE", await admin.TextAsync(WholeTable));
        await Eventually.TrueAsync(async () => await EditionsAsync(admin) is [var only] && only != former[0]);
        foreach (var table in new[] { "enterprises", "members", "cohorts" })
            Assert.Equal(0L, await SqlAsync(Service, $"select count(*) from monitoring.{table} where tenant_id = '{former[0]}'"));
    }

    [Fact]
    public async Task During_a_change_of_policy_its_tenant_reads_the_old_scores_and_another_tenant_is_scored()
    {
        var changing = await TenantAsync(Service);
        var other = await TenantAsync(Service);
        var before = await changing.TextAsync(WholeTable);

        Task saving;
        await using (await HoldNewEditionsAsync(changing))
        {
            saving = changing.PutAsync("/policy?wait=true", new { version = 0, policy = new { cohort_by = "section" } });
            await IsHeldAsync(Service);
            await changing.PutAsync("/enterprises/LATE/statements/2024Q4", new { months = 12, items = Sound });
            await other.SubmitAsync("LATE", "2024Q4", Sound);
            await other.PutAsync("/policy?wait=true", new { version = 0, policy = new { min_peers = 2 } });

            Assert.Equal(1, (await other.AssessmentAsync("LATE", "2024Q4")).Count("policy_version"));
            Assert.Equal(before, await changing.TextAsync(WholeTable));
            Assert.False(saving.IsCompleted);
        }

        await saving;
        await changing.SubmitAsync("LATER", "2024Q4", Sound);
        Assert.Equal(1, (await changing.AssessmentAsync("LATE", "2024Q4")).Count("policy_version"));
        Assert.Equal(await changing.TextAsync(FromEvents), await changing.TextAsync(WholeTable));
    }

    [Fact]
    public async Task A_policy_that_is_saved_during_a_rebuild_is_in_force_after_it()
    {
        var admin = await TenantAsync(Service);

        Task rebuild;
        await using (await HoldNewEditionsAsync(admin))
        {
            rebuild = Service.Operator.PostAsync("/rebuilds?wait=true");
            await IsHeldAsync(Service);
            await admin.PutAsync("/policy", new { version = 0, policy = new { cohort_by = "section" } });
        }

        await rebuild;
        Assert.Equal(1, (await admin.AssessmentAsync("GEN-000001", "2024Q4")).Count("policy_version"));
        Assert.Equal(await admin.TextAsync(FromEvents), await admin.TextAsync(WholeTable));
    }

    [Fact]
    public async Task A_tenant_that_is_deleted_during_a_rebuild_leaves_no_edition()
    {
        var admin = await TenantAsync(Service);

        Task rebuild, deletion;
        await using (await HoldNewEditionsAsync(admin))
        {
            rebuild = Service.Operator.PostAsync("/rebuilds?wait=true");
            await IsHeldAsync(Service);
            deletion = Service.Operator.DeleteAsync($"/tenants/{admin.Tenant}?confirm={admin.Tenant}");
        }

        await Task.WhenAll(rebuild, deletion);
        foreach (var table in new[] { "enterprises", "members", "cohorts", "scored_tenants", "scoring_due" })
            Assert.Equal(0L, await SqlAsync(Service, $"select count(*) from monitoring.{table} where tenant_id like '{admin.Tenant}%'"));
    }

    [Fact]
    public async Task After_an_upgrade_a_read_waits_for_its_own_tenant_only_and_the_release_before_keeps_its_scores()
    {
        var database = await postgres.CreateDatabaseAsync();
        ApiClient held, free;
        string scores;
        NpgsqlConnection hold;
        await using (var before = await TestService.StartAsync(database))
        {
            held = await TenantAsync(before);
            free = await TenantAsync(before);
            scores = await held.TextAsync(WholeTable);
            hold = await HoldNewEditionsAsync(held);
        }
        var sql = new PlainSql(database);
        await sql.RunAsync("update monitoring.scored_tenants set layout = 'earlier'; update monitoring.read_models set layout = 'earlier'");

        using var upgraded = await ServiceProcess.StartAsync(database);
        Task<Reply> reading;
        await using (hold)
        {
            reading = (held with { Service = upgraded }).SendAsync("GET", WholeTable);
            await IsHeldAsync(upgraded);
            Assert.Equal(scores, await (free with { Service = upgraded }).TextAsync(WholeTable));
            Assert.False(reading.IsCompleted);
        }

        Assert.Equal((HttpStatusCode.OK, scores), ((await reading).Status, (await reading).Text));
        const string Earlier = """
            select sum(size)::text from monitoring.members join monitoring.scored_tenants using (tenant_id) where layout = 'earlier'
            """;
        Assert.Equal(["96"], await sql.ListAsync(Earlier));
    }

    private static async Task<ApiClient> TenantAsync(Site site)
    {
        var admin = await site.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 24, quarters: 2));
        return admin;
    }

    private static Task<List<string>> EditionsAsync(ApiClient admin) =>
        new PlainSql(admin.Service.Database).ListAsync($"select tenant_id from monitoring.scored_tenants where tenant = '{admin.Tenant}'");

    /// <summary>Until the connection is disposed of, no edition of the tenant but the present one can store a cohort.</summary>
    private static async Task<NpgsqlConnection> HoldNewEditionsAsync(ApiClient admin)
    {
        var present = Assert.Single(await EditionsAsync(admin));
        await SqlAsync(
            admin.Service,
            $"""
            create or replace function hold() returns trigger language plpgsql as $$
                begin perform pg_advisory_xact_lock_shared(7); return new; end $$;
            create or replace trigger hold before insert on monitoring.cohorts for each row
                when (new.tenant_id like '{admin.Tenant}/%' and new.tenant_id <> '{present}') execute function hold()
            """);
        return await HeldLocks.TakeAsync(admin.Service.Database, "select pg_advisory_xact_lock(7)");
    }

    private static Task IsHeldAsync(Site site)
    {
        const string IsHeld = """
            select exists (
                select from pg_locks join pg_database on oid = database
                where datname = current_database() and locktype = 'advisory' and objid = 7 and not granted)
            """;
        return Eventually.TrueAsync(async () => await SqlAsync(site, IsHeld) is true);
    }

    /// <summary>A rebuild touches every tenant of its platform.</summary>
    public sealed class OwnPlatform(TestPostgres postgres) : IAsyncLifetime
    {
        public TestService Service { get; private set; } = null!;

        public async ValueTask InitializeAsync() => Service = await TestService.StartAsync(await postgres.CreateDatabaseAsync());

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
