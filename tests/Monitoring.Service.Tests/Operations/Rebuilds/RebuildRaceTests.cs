using System.Net;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations.Rebuilds;

/// <summary>Each holds the projection's transaction at the one point where a rebuild on another node could come between.</summary>
public sealed class RebuildRaceTests(TestPostgres postgres)
{
    private const string WholeTable = "/assessments?format=csv&ratios=true";
    private const string DropProgress = "delete from monitoring.mt_event_progression where name = 'scores:All'";

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_batch_that_was_computed_before_a_rebuild_does_not_commit_after_it()
    {
        using var node = await ServiceProcess.StartAsync(await postgres.CreateDatabaseAsync());
        var admin = await node.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 24, quarters: 2));
        await using var database = NpgsqlDataSource.Create(node.Database);
        await using var otherNode = await database.OpenConnectionAsync(Stop);

        await RunAsync(otherNode, $"begin; {DropProgress}");
        await admin.PutAsync("/enterprises/A/statements/2024Q4", new { months = 12, items = Sound });
        await BlockedAsync(database, "update monitoring.mt_event_progression%");
        await RunAsync(
            otherNode,
            """
            delete from monitoring.scored_tenants; delete from monitoring.enterprises; delete from monitoring.members;
            delete from monitoring.cohorts;
            update monitoring.read_models set generation = gen_random_uuid(), whole_at = (select max(seq_id) from monitoring.mt_events);
            commit
            """);

        await Eventually.TrueAsync(async () => await admin.StatusAsync("GET", WholeTable) == HttpStatusCode.OK);
        Assert.Equal(await admin.TextAsync($"{WholeTable}&as_of=2100-01-01T00:00:00Z"), await admin.TextAsync(WholeTable));
        Assert.Equal(HttpStatusCode.OK, (await node.Http.GetAsync("/health/ready", Stop)).StatusCode);
    }

    [Fact]
    public async Task A_rebuild_waits_for_a_first_batch_that_is_committing_and_then_drops_its_progress_too()
    {
        await using var node = await TestService.StartAsync(await postgres.CreateDatabaseAsync());
        var admin = await node.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 24, quarters: 2));
        var scores = await admin.TextAsync(WholeTable);
        await using var database = NpgsqlDataSource.Create(node.Database);
        await using var otherNode = await database.OpenConnectionAsync(Stop);

        await RunAsync(otherNode, DropProgress);
        await RunAsync(
            otherNode,
            """
            begin;
            insert into monitoring.mt_event_progression (name, last_seq_id) select 'scores:All', max(seq_id) from monitoring.mt_events;
            update monitoring.scored_tenants set last_sequence = last_sequence
            """);
        var rebuild = node.Operator.PostAsync("/rebuilds?wait=true");
        await BlockedAsync(database, "%");
        await RunAsync(otherNode, "commit");
        await rebuild;

        Assert.Equal(scores, await admin.TextAsync(WholeTable));
    }

    private static async Task RunAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync(Stop);
    }

    private static async Task BlockedAsync(NpgsqlDataSource database, string statement)
    {
        await using var ask = database.CreateCommand(
            "select count(*) > 0 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock' and query like $1");
        ask.Parameters.AddWithValue(statement);
        await Eventually.TrueAsync(async () => await ask.ExecuteScalarAsync(Stop) is true);
    }
}
