using System.Net;
using Monitoring.Host.Database;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Core.Storage;

public sealed class SeveralDatabasesTests(TestPostgres postgres)
{
    private const string WholeTable = "/assessments?format=csv&ratios=true";

    [Fact]
    public async Task Tenants_live_in_their_own_databases_and_every_node_serves_them_all()
    {
        await using var receiver = await WebhookReceiver.StartAsync();

        // Two servers whose databases differ in nothing but the port.
        using var folder = new ScratchFolder();
        await using var west = await EmbeddedPostgres.StartAsync(folder["west"], TextWriter.Null, CancellationToken.None);
        await using var east = await EmbeddedPostgres.StartAsync(folder["east"], TextWriter.Null, CancellationToken.None);
        var (main, further) = (west.ConnectionString, east.ConnectionString);
        var settings = new Dictionary<string, string>
        {
            ["Monitoring__Databases__East__ConnectionString"] = further,
            ["Monitoring__Databases__East__Tenants"] = "large, moved",
            ["Monitoring__Webhooks__AllowPrivateAddresses"] = "true",
        };

        // Started together on empty databases, so that both try to make the schema.
        var starting = new[] { ServiceProcess.StartAsync(main, settings), ServiceProcess.StartAsync(main, settings) };
        using (var first = await starting[0])
        using (var second = await starting[1])
        {
            var (small, large) = (await CreateAsync(first, "small"), await CreateAsync(second, "large"));
            foreach (var admin in new[] { small, large })
            {
                await admin.SubscribeAsync(receiver);
                await admin.ImportAsync(Panel(enterprises: 24, quarters: 3));
                await (admin with { Service = first }).SubmitAsync("A", "2024Q4", Insolvent);
                await (admin with { Service = second }).ScanAsync();
                await Eventually.TrueAsync(
                    () => Task.FromResult(receiver.Received.Any(posted => posted.Json.Text("data.tenant") == admin.Tenant)));
            }

            var scores = await small.TextAsync(WholeTable);
            Assert.Equal(scores, await large.TextAsync(WholeTable));
            Assert.Equal(("small", "large"), (await TenantsInAsync(main), await TenantsInAsync(further)));

            // Wolverine gives each node one of the databases, and that node then does its scoring.
            await Eventually.TrueAsync(async () =>
            {
                await small.SubmitAsync("B", "2024Q4", Sound);
                await large.SubmitAsync("B", "2024Q4", Sound);
                await small.DeleteAsync("/enterprises/B/statements/2024Q4?wait=true");
                await large.DeleteAsync("/enterprises/B/statements/2024Q4?wait=true");
                const string ByAgent = "select agent from monitoring.scoring_dispatch join monitoring.scored_tenants on scored_by = agent";
                var inMain = await new PlainSql(main).ListAsync(ByAgent);
                var inFurther = await new PlainSql(further).ListAsync(ByAgent);
                return inMain.Union(inFurther).Count() == 2;
            });

            foreach (var node in new[] { first, second })
            {
                await node.Operator.PostAsync("/rebuilds?wait=true");
                Assert.Equal((scores, scores), (await small.TextAsync(WholeTable), await large.TextAsync(WholeTable)));
            }

            var moved = await first.Operator.PostAsync("/restores?id=moved", await BackupTests.BackUpAsync(large));
            Assert.Equal(scores, await second.WithKey(moved.Text("api_key")).TextAsync(WholeTable));
            await second.Operator.DeleteAsync("/tenants/large?confirm=large");
            Assert.Equal(("small", "moved"), (await TenantsInAsync(main), await TenantsInAsync(further)));
        }

        var misplaced = await Assert.ThrowsAnyAsync<Exception>(() => ServiceProcess.StartAsync(main));
        Assert.Contains("the tenant 'moved'", misplaced.Message);
    }

    [Fact]
    public async Task A_node_with_the_settings_of_before_refuses_the_tenant_and_takes_nothing()
    {
        var (main, further) = (await postgres.CreateDatabaseAsync(), await postgres.CreateDatabaseAsync());
        using var stale = await ServiceProcess.StartAsync(main);
        using var fresh = await ServiceProcess.StartAsync(main, new Dictionary<string, string>
        {
            ["Monitoring__Databases__East__ConnectionString"] = further,
            ["Monitoring__Databases__East__Tenants"] = "large",
        });
        var (small, large) = (await CreateAsync(fresh, "small"), await CreateAsync(fresh, "large"));

        var astray = large with { Service = stale };
        Reply[] replies =
        [
            await astray.SendAsync("PUT", "/enterprises/A/statements/2024Q4", new { months = 12, items = Sound }),
            await astray.SendAsync("POST", "/imports", Csv(("A", "2024Q4", Sound))),
            await stale.Operator.SendAsync("DELETE", "/tenants/large?confirm=large"),
        ];

        Assert.All(replies, reply => Assert.Equal(HttpStatusCode.ServiceUnavailable, reply.Status));
        Assert.All(replies, reply => Assert.Contains("another database", reply.Text));
        await (small with { Service = stale }).SubmitAsync("A", "2024Q4", Sound);
        await large.SubmitAsync("A", "2024Q4", Sound);
        Assert.Equal(("small", "large"), (await TenantsInAsync(main), await TenantsInAsync(further)));
    }

    [Fact]
    public async Task The_projection_scores_a_tenant_that_its_node_would_place_elsewhere()
    {
        var (main, further) = (await postgres.CreateDatabaseAsync(), await postgres.CreateDatabaseAsync());
        using var projecting = await ServiceProcess.StartAsync(main, Listing("old,in-main"));
        var old = await CreateAsync(projecting, "old");
        await old.ImportAsync(Panel(enterprises: 24, quarters: 2));
        await (await CreateAsync(projecting, "small")).SubmitAsync("A", "2024Q4", Sound);

        using (var other = await ServiceProcess.StartAsync(main, Listing("old,in-east")))
        {
            foreach (var id in new[] { "in-main", "in-east" })
            {
                var admin = await CreateAsync(other, id);
                await admin.ImportAsync(Panel(enterprises: 24, quarters: 2));
                Assert.Equal(await old.TextAsync(WholeTable), await admin.TextAsync(WholeTable));
            }
        }

        var (_, log) = await ServiceProcess.FailToStartAsync(main, Listing("old,in-main"));
        Assert.Contains("the tenant 'in-east' is in 'East'; the tenant 'in-main' is in the main database", log);

        Dictionary<string, string> Listing(string tenants) =>
            new() { ["Monitoring__Databases__East__ConnectionString"] = further, ["Monitoring__Databases__East__Tenants"] = tenants };
    }

    [Fact]
    public async Task One_database_under_two_addresses_stops_the_start()
    {
        var main = await postgres.CreateDatabaseAsync();
        var alias = new NpgsqlConnectionStringBuilder(main) { Host = "localhost" };
        var (code, log) = await ServiceProcess.FailToStartAsync(
            main, new Dictionary<string, string> { ["Monitoring__Databases__East__ConnectionString"] = alias.ConnectionString });
        Assert.Equal(2, code);
        Assert.Contains("no other setting names", log);
    }

    private static async Task<ApiClient> CreateAsync(Site node, string id) =>
        node.WithKey((await node.Operator.PostAsync("/tenants", new { id, name = id, currency = "UAH" })).Text("api_key"), id);

    private static async Task<string> TenantsInAsync(string connection)
    {
        await using var database = NpgsqlDataSource.Create(connection);
        await using var ask = database.CreateCommand("select string_agg(distinct tenant_id, ' ') from monitoring.mt_events");
        return (string)(await ask.ExecuteScalarAsync(TestContext.Current.CancellationToken))!;
    }
}
