using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Rules;

public sealed class AheadRuleTests(SharedService shared)
{
    /// <summary>It leaves the sound statement a funding gap of 110.</summary>
    private static readonly object PriceWar = new
    {
        name = "Price war",
        prices = -0.5,
        enterprises = new Dictionary<string, object> { ["SISTER"] = new { prices = 0 } },
    };

    [Fact]
    public async Task A_gap_follows_its_scenario_gets_much_worse_and_outlasts_a_statement_that_cannot_be_stressed()
    {
        var admin = await NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q1", Sound);
        await admin.SubmitAsync("MILL", "2024Q2", Sound);
        await admin.SubmitAsync("SISTER", "2024Q2", Sound);
        await admin.PutAsync("/scenarios/war", new { name = "Price war", prices = -0.1 });
        await admin.PostAsync("/rules", new { id = "gap", condition = new { kind = "funding_gap", scenario = "war", above = 100 } });
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("DELETE", "/scenarios/war"));

        await admin.PutAsync("/scenarios/war", PriceWar);
        var alert = Assert.Single(await admin.ScanAsync());
        Assert.Equal(
            "MILL: Under the scenario 'Price war', from its statement for 2024Q2, it would have a funding gap of 110 UAH by 2025Q2, "
            + "above 100 UAH. This has been so since 2024Q1. It is raised now because the scenario was changed.",
            alert.Text("message"));
        var submitter = await admin.AsAsync("submitter", "MILL");
        Assert.DoesNotContain("SISTER", await submitter.TextAsync($"/alerts/{alert.Text("id")}"), StringComparison.Ordinal);

        var worse = Assert.Single(await admin.FileAndScanAsync("MILL", Sound.With(("cash", 2000)), "2024Q3"));
        Assert.Equal(210, worse.Number("worsening.to.value"));
        var bare = Sound.Where(item => item.Key != "cash").ToDictionary();
        Assert.Equal("2024Q3", Assert.Single(await admin.FileAndScanAsync("MILL", bare)).Text("held_in"));
        var trial = await admin.PostAsync("/rule-trials", new { id = "gap" });
        Assert.Equal(("2024Q1", 1), (Assert.Single(trial.List("items")).Text("raised"), trial.Count("would_keep_open")));

        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        await copy.ScanAsync();
        Assert.Equal(await admin.TextAsync("/alerts"), await copy.TextAsync("/alerts"));

        Assert.Single(await admin.FileAndScanAsync("MILL", Sound, "2025Q1"));
        await admin.PutAsync("/scenarios/war", new { prices = -0.1 });
        Assert.Empty(await admin.ScanAsync());
        await AssertEndedAsync(admin, alert, "recovered", "scenario");
    }

    [Fact]
    public async Task A_breach_ahead_follows_covenants_and_waivers_of_enterprises_and_groups()
    {
        var admin = await NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        await admin.PatchAsync("/enterprises/MILL?wait=true", new { group = "agro" });
        await admin.PutAsync("/scenarios/war", PriceWar);
        var condition = new { kind = "breach_ahead", scenario = "war" };
        await admin.PostAsync("/rules", new { id = "ahead", subjects = "both", condition });
        Assert.Empty(await admin.ScanAsync());

        var own = await admin.AddCovenantAsync(new { enterprise = "MILL", name = "Net worth", measure = "equity", min = 5000 });
        var alert = Assert.Single(await admin.ScanAsync());
        Assert.Contains("it would in 2025Q4 breach the covenant 'Net worth'", alert.Text("message"), StringComparison.Ordinal);
        Assert.Equal("covenant", alert.Text("cause"));

        var ofGroup = await admin.AddCovenantAsync(new { group = "agro", name = "Bond", measure = "equity", min = 5000 });
        await admin.PostAsync($"{own}/waivers", new { from = "2025Q4", reason = "Agreed" });
        var groups = Assert.Single(await admin.ScanAsync());
        Assert.Equal("agro", groups.Text("group"));
        await AssertEndedAsync(admin, alert, "recovered", "waiver");

        await admin.DeleteAsync(ofGroup);
        Assert.Empty(await admin.ScanAsync());
        await AssertEndedAsync(admin, groups, "covenant_changed", "covenant");
    }

    [Fact]
    public async Task A_gap_in_a_foreign_currency_waits_for_its_rate()
    {
        var admin = await NewTenantAsync();
        await admin.PutAsync("/enterprises/EURO/statements/2024Q4?wait=true", new { months = 12, currency = "EUR", items = Insolvent });
        await admin.PostAsync("/rules", new { id = "gap", condition = new { kind = "funding_gap" } });
        Assert.Empty(await admin.ScanAsync());

        await admin.PostAsync("/rates?wait=true", "date,currency,rate\n2024-12-31,EUR,40\n");
        var alert = Assert.Single(await admin.ScanAsync());
        Assert.Equal((40 * 4490, "rates"), (alert.Number("evidence.value"), alert.Text("cause")));
    }

    [Fact]
    public async Task A_backtest_runs_a_rule_on_a_gap_under_its_saved_scenario()
    {
        var admin = await NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        await admin.PutAsync("/scenarios/war", PriceWar);
        await admin.PostAsync("/rules", new { id = "calm", name = "Gap", condition = new { kind = "funding_gap" } });
        await admin.PostAsync("/rules", new { id = "war", name = "Gap", condition = new { kind = "funding_gap", scenario = "war" } });

        var rules = (await admin.GetAsync("/backtest"))["rules"]!;
        Assert.False(JsonNode.DeepEquals(rules["calm"]!, rules["war"]!));
    }

    [Fact]
    public async Task An_unknown_scenario_and_a_stray_field_are_refused()
    {
        var admin = await shared.NewTenantAsync();
        var unknown = new { id = "gap", condition = new { kind = "funding_gap", scenario = "nothing" } };
        (await admin.SendAsync("POST", "/rules", unknown)).IsInvalid("condition.scenario");
        (await admin.SendAsync("POST", "/rule-trials", unknown)).IsInvalid("condition.scenario");
        var stray = new { id = "gap", condition = new { kind = "flag", scenario = "recession" } };
        (await admin.SendAsync("POST", "/rules", stray)).IsInvalid("condition.scenario");
        var always = new { id = "gap", condition = new { kind = "funding_gap", above = -1 } };
        (await admin.SendAsync("POST", "/rules", always)).IsInvalid("condition.above");
    }

    private static async Task AssertEndedAsync(ApiClient admin, JsonNode alert, string ending, string cause)
    {
        var resolution = (await admin.AlertAsync(alert))["resolution"]!;
        Assert.Equal([ending, cause], [resolution.Text("ending"), resolution.Text("cause")]);
    }

    private async Task<ApiClient> NewTenantAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync();
        return admin;
    }
}
