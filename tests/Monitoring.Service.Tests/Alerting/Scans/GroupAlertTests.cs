using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

public sealed class GroupAlertTests(SharedService shared)
{
    [Fact]
    public async Task A_group_gets_an_alert_and_a_case_whose_money_is_not_counted_twice_and_which_no_submitter_sees()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("rating-crisis");
        await admin.FileInGroupAsync("P", "2024Q4", Insolvent);
        await admin.FileInGroupAsync("S", "2024Q4", InsolventTimes(2));
        Assert.Equal(3, (await admin.PostAsync("/rule-trials", new { id = "rating-crisis" })).Count("would_raise"));

        Assert.Equal(3, (await admin.ScanAsync()).Length);

        var alert = Assert.Single(await admin.ListAsync("/alerts?group=agro"));
        Assert.StartsWith("Group agro: Its rating is G in 2024Q4", alert.Text("message"));
        Assert.Null(alert["enterprise"]);
        Assert.Equal(["agro", ""], [alert.Text("name"), alert.Text("cohort")]);

        var ofGroup = Assert.Single(await admin.ListAsync("/cases?kind=group"));
        var ofMembers = await admin.GetAsync("/cases?kind=enterprise");
        Assert.Equal(alert.Text("id"), ofGroup.Text("alerts.0.id"));
        Assert.Equal("G", ofGroup.Text("rating.grade"));
        Assert.Equal(ofMembers.Number("total.money_at_risk"), (await admin.GetAsync("/cases")).Number("total.money_at_risk"), 6);

        var submitter = await admin.AsAsync("submitter", "P", "S");
        Assert.Equal(2, (await submitter.ListAsync("/alerts")).Length);
        Assert.Empty(await submitter.ListAsync("/alerts?group=agro"));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", $"/alerts/{alert.Text("id")}"));

        var until = DateTimeOffset.UtcNow.AddDays(1);
        (await admin.SendAsync("POST", "/mutes", new { reason = "Known", group = "none", until })).IsInvalid("group");
        await admin.PostAsync("/mutes", new { reason = "Known", group = "agro", until });
        Assert.Equal("agro", Assert.Single(await admin.ListAsync("/alerts"), each => (bool)each["muted"]!).Text("group"));
    }

    [Fact]
    public async Task A_quarter_that_cannot_be_consolidated_neither_raises_nor_resolves()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("rating-crisis", "covenant-breach");
        await admin.PatchAsync("/rules/rating-crisis", new { subjects = "groups" });
        await admin.FileInGroupAsync("P", "2024Q2", Sound);
        await admin.FileInGroupAsync("S", "2024Q2", Sound);
        await admin.AddCovenantAsync(new { group = "agro", name = "Net worth", measure = "equity", min = 0 });
        await admin.FileInGroupAsync("P", "2024Q3", Insolvent);
        Assert.Empty(await admin.ScanAsync());

        var raised = await admin.FileAndScanAsync("S", Insolvent, "2024Q3");
        Assert.Equal(["statement", "statement"], raised.Select(each => each.Text("cause")));
        Assert.Equal(2, (await admin.FileAndScanAsync("P", Sound, "2024Q4")).Length);

        // The latest quarter that can now be consolidated is the sound 2024Q2.
        await admin.DeleteAsync("/enterprises/S/statements/2024Q3?wait=true");
        Assert.Equal(2, (await admin.ScanAsync()).Length);

        Assert.Empty(await admin.FileAndScanAsync("S", Sound, "2024Q4"));
        Assert.All(await admin.ListAsync("/alerts"), alert => Assert.Equal("recovered", alert.Text("resolution.ending")));
    }

    [Fact]
    public async Task An_elimination_raises_a_rule_on_a_groups_amount_and_the_alert_ends_with_the_group()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync();
        await admin.FileInGroupAsync("P", "2024Q4", Sound);
        await admin.FileInGroupAsync("S", "2024Q4", Sound);
        var condition = new { kind = "amount", amount = "revenue", below = 20_000 };
        await admin.PostAsync("/rules", new { id = "small", condition, subjects = "groups", scope = new { group = "agro" } });
        Assert.Empty(await admin.ScanAsync());

        var sales = new { kind = "sales", from = "P", to = "S", amount = 5000 };
        await admin.PutAsync("/groups/agro/eliminations/2024Q4?wait=true", new { entries = new[] { sales } });
        var alert = Assert.Single(await admin.ScanAsync());
        Assert.Equal("consolidation", alert.Text("cause"));
        Assert.Equal(19_000, alert.Number("evidence.value"));

        await admin.PatchAsync("/enterprises/P", new { peer = true });
        await admin.PatchAsync("/enterprises/S", new { peer = true });
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal("not_watched", (await admin.AlertAsync(alert)).Text("resolution.ending"));
    }
}
