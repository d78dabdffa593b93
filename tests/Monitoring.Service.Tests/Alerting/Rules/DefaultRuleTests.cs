using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Rules;

public sealed class DefaultRuleTests(SharedService shared)
{
    [Fact]
    public async Task A_new_tenant_and_its_restored_backup_have_the_rules_on_the_rating_turned_on()
    {
        var original = await shared.NewTenantAsync();
        await original.ImportAsync(Csv(("FALLEN", "2023Q4", Sound), ("FALLEN", "2024Q4", Insolvent), ("GOOD", "2024Q4", Sound)));
        var copy = await BackupTests.RestoreAsync(await shared.GetAsync(), await BackupTests.BackUpAsync(original));

        foreach (var admin in new[] { original, copy })
        {
            Assert.Empty(await OfferedAsync(admin));
            await admin.ScanAsync();
            var crisis = Assert.Single(await admin.ListAsync("/alerts?rule=rating-crisis"));
            Assert.Equal(("FALLEN", "critical"), (crisis.Text("enterprise"), crisis.Text("severity")));
            Assert.Equal("FALLEN", Assert.Single(await admin.ListAsync("/alerts?rule=downgrade")).Text("enterprise"));
        }
    }

    [Fact]
    public async Task A_tenant_of_the_first_release_is_offered_them_and_gets_no_alert_until_it_turns_one_on()
    {
        var admin = await RestoreReleasedTenantAsync();
        await admin.FileAndScanAsync("BAD", Insolvent);
        Assert.Equal(["rating-crisis", "downgrade", "covenant-breach", "covenant-near"], await OfferedAsync(admin));
        Assert.Empty(await admin.ListAsync("/alerts?rule=rating-crisis"));

        var trial = await admin.PostAsync("/rule-trials", new { id = "rating-crisis", enabled = true });
        await admin.PatchAsync("/rules/rating-crisis", new { enabled = true, version = 0 });
        await admin.ScanAsync();

        var raised = await admin.ListAsync("/alerts?rule=rating-crisis");
        Assert.Contains(raised, alert => alert.Text("enterprise") == "BAD");
        Assert.Equal(trial.Count("would_raise"), raised.Length);
        Assert.Equal(["downgrade", "covenant-breach", "covenant-near"], await OfferedAsync(admin));
        await admin.DeleteAsync("/rules/downgrade");
        Assert.Equal(["covenant-breach", "covenant-near"], await OfferedAsync(admin));
    }

    [Fact]
    public async Task Its_rules_and_those_that_its_programs_make_watch_no_group_until_they_are_told_to()
    {
        var admin = await RestoreReleasedTenantAsync();
        await admin.PostAsync("/rules", new { id = "covenant-breach", condition = new { kind = "ratio", ratio = "autonomy", below = 0 } });
        await admin.PutAsync("/enterprises/BAD/statements/2024Q4?wait=true", new { months = 12, group = "sunk", items = Insolvent });

        Assert.DoesNotContain(await admin.ScanAsync(), alert => alert["group"] is not null);

        await admin.PatchAsync("/rules/covenant-breach", new { subjects = "both" });
        await admin.ScanAsync();
        var alert = Assert.Single(await admin.ListAsync("/alerts?group=sunk"));
        Assert.Equal("autonomy", alert.Text("evidence.condition.ratio"));
    }

    [Fact]
    public async Task A_rule_of_the_tenants_own_keeps_an_id_that_has_become_a_default_rules()
    {
        var admin = await RestoreReleasedTenantAsync();
        var own = new { id = "downgrade", condition = new { kind = "ratio", ratio = "autonomy", below = 0 } };

        await admin.PostAsync("/rules", own);

        var rule = Assert.Single(await admin.ListAsync("/rules"), rule => rule.Text("id") == "downgrade");
        Assert.Equal(("autonomy", true), (rule.Text("condition.ratio"), (bool)rule["enabled"]!));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", "/rules", own));
    }

    [Fact]
    public async Task They_do_not_watch_a_method_of_the_tenants_own_that_has_the_id_of_the_rating()
    {
        // Only the first release let a method have that id, so it is given here through a backup.
        var original = await shared.NewTenantAsync();
        await original.PatchAsync("/rules/rating-crisis", new { name = "Renamed" });
        await original.PutAsync("/policy", JsonNode.Parse("""
            {"version": 0, "policy": {"methods": [{"id": "own_rating", "name": "Ours", "terms": [{"weight": 1, "ratio": "autonomy"}],
              "grades": [{"id": "good", "level": "ok", "bound": 0}, {"id": "bad", "level": "crisis"}]}]}}
            """)!);
        var backup = BackupTests.Unpack(await BackupTests.BackUpAsync(original)).Replace("own_rating", "rating", StringComparison.Ordinal);
        var admin = await BackupTests.RestoreAsync(await shared.GetAsync(), DamagedBackupTests.Pack([backup]));
        await admin.PostAsync("/rules", new { id = "mine", condition = new { kind = "method", method = "rating", level = "crisis" } });

        var alerts = await admin.FileAndScanAsync("BAD", Insolvent);

        Assert.Contains(alerts, alert => alert.Text("rule") == "mine");
        Assert.DoesNotContain(alerts, alert => alert.Text("rule") == "rating-crisis");
        Assert.Contains("a method of your own", (await admin.GetAsync("/rules/rating-crisis")).Text("idle"));
        Assert.Contains("a method of your own", (await admin.GetAsync("/rules/downgrade")).Text("idle"));
    }

    private static async Task<IEnumerable<string>> OfferedAsync(ApiClient admin) =>
        (await admin.ListAsync("/rules")).Where(rule => (bool)rule["offered"]!).Select(rule => rule.Text("id"));

    private async Task<ApiClient> RestoreReleasedTenantAsync()
    {
        var backup = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Released", "version-1.backup.gz"));
        return await BackupTests.RestoreAsync(await shared.GetAsync(), backup);
    }
}
