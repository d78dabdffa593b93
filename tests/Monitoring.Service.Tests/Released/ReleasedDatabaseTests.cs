using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

/// <summary>
/// A database that a release left opens whole. These tests guard against the renaming of whatever is stored by type name, so they must
/// name no type of the platform. This part is about the tenants' data.
/// </summary>
public abstract partial class ReleasedDatabaseTests(ReleasedDatabase released, SharedService shared)
{
    private JsonNode Answers => released.Answers;

    [Theory]
    [InlineData("holding")]
    [InlineData("register")]
    public async Task Scores_alerts_history_and_past_scores_are_those_that_the_release_gave(string tenant)
    {
        await SameAnswers.AssertAsync(released.AdminOf(tenant), Answers.At($"tenants.{tenant}.from_events"));
        await SameAnswers.AssertAsync(released.AdminOf(tenant), Answers.At($"tenants.{tenant}.other"));
    }

    [Theory]
    [InlineData("holding")]
    [InlineData("register")]
    public Task Every_event_is_read_as_the_release_wrote_it(string tenant) => AssertSameEventsAsync(tenant, released.AdminOf(tenant));

    [Fact]
    public async Task A_rebuild_gives_the_same_scores_and_alerts()
    {
        await released.Service.Operator.PostAsync("/rebuilds?wait=true");

        foreach (var (tenant, answers) in Answers["tenants"]!.AsObject())
            await SameAnswers.AssertAsync(released.AdminOf(tenant), answers!["from_events"]);
        await SameAnswers.AssertAsync(released.Importer, Answers.At("import.answers"));
    }

    [Theory]
    [InlineData("holding")]
    [InlineData("register")]
    public async Task The_backup_restores_to_the_same_in_another_installation(string tenant)
    {
        var other = await shared.GetAsync();

        var restored = await other.Operator.PostAsync($"/restores?id=r-{Guid.NewGuid():N}", released.Files.ReadBackup(tenant));

        var admin = other.WithKey(restored.Text("api_key"));
        await SameAnswers.AssertAsync(admin, Answers.At($"tenants.{tenant}.from_events"));
        await AssertSameEventsAsync(tenant, admin);
    }

    [Fact]
    public async Task The_primary_keys_are_those_of_a_new_database()
    {
        const string Keys = """
            select conrelid::regclass || ' ' || pg_get_constraintdef(oid) from pg_constraint
            where contype = 'p' and connamespace = 'monitoring'::regnamespace order by 1
            """;
        var newDatabase = new PlainSql((await shared.GetAsync()).Database);

        Assert.Equal(await newDatabase.ListAsync(Keys), await released.Sql.ListAsync(Keys));
        Assert.NotEmpty(await released.Sql.ListAsync("select body from monitoring.import_problems"));
    }

    private async Task AssertSameEventsAsync(string tenant, ApiClient admin)
    {
        var before = ReleaseFiles.EventsIn(released.Files.ReadBackup(tenant));
        var backup = (await admin.SendAsync("GET", "/backup")).Succeeded();
        var today = ReleaseFiles.EventsIn(backup.Bytes);

        // The first scan opens cases for the release's alerts. The last line counts the events, those included.
        var opened = today.RemoveAll(line => (string?)line!["type"] == "case_opened");
        today[^1]!["events"] = today[^1]!.Number("events") - opened;
        SameAnswers.AssertKept(before, today, "backup");
    }
}
