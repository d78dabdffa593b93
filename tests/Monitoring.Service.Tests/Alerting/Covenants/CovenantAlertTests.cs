using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.CovenantClient;

namespace Monitoring.Service.Tests.Alerting.Covenants;

public sealed class CovenantAlertTests(SharedService shared)
{
    [Fact]
    public async Task Each_covenant_has_its_own_alert_which_follows_its_waivers_and_its_terms()
    {
        var admin = await NewTenantAsync();
        await admin.FileAndScanAsync("MILL", WithEbitda(50));
        var leverage = await admin.AddLeverageAsync("MILL");

        var first = Assert.Single(await admin.ScanAsync());
        Assert.Equal(
            "MILL: It breaches the covenant 'Term loan' with Oschad in 2024Q4: Net debt to EBITDA is 6.00, and must be at most 3.50. "
            + "The headroom is -71.4%. EBITDA is ₴35.7 too low. This began in 2024Q4. "
            + "It is raised now because the covenant is new or changed.",
            first.Text("message"));

        var cover = await admin.AddCovenantAsync(new { enterprise = "MILL", name = "Bond", measure = "interest_cover", min = 3 });
        Assert.Equal(2, (await admin.ScanAsync()).Length);
        Assert.Equal(2, Assert.Single(await admin.ListAsync("/cases")).List("alerts").Length);

        var waiver = await admin.PostAsync($"{leverage}/waivers", new { from = "2024Q4", reason = "Agreed" });
        var second = Assert.Single(await admin.ScanAsync());
        await AssertEndedAsync(admin, first, "waived", "waiver");

        await admin.DeleteAsync($"{leverage}/waivers/{waiver.Text("id")}");
        await admin.DeleteAsync(cover);
        var again = Assert.Single(await admin.ScanAsync());
        Assert.Equal("waiver", again.Text("cause"));
        await AssertEndedAsync(admin, second, "covenant_changed", "covenant");

        await admin.PatchAsync(leverage, new { max = 5 });
        Assert.Equal(5, Assert.Single(await admin.ScanAsync()).Number("evidence.bound"));
        await AssertEndedAsync(admin, again, "covenant_changed", "covenant");

        var copy = await BackupTests.RestoreAsync(await shared.GetAsync(), await BackupTests.BackUpAsync(admin));
        await copy.ScanAsync();
        var alerts = await admin.TextAsync("/alerts");
        Assert.Equal(alerts, await copy.TextAsync("/alerts"));

        var complete = await CompleteBackupTests.BackUpAsync(admin);
        await admin.Service.Operator.DeleteAsync($"/tenants/{admin.Tenant}?confirm={admin.Tenant}");
        (await CompleteBackupTests.RestoreAsync(admin.Service, complete)).Succeeded();
        await admin.ScanAsync();
        Assert.Equal(alerts, await admin.TextAsync("/alerts"));
        Assert.Equal(await copy.TextAsync("/covenants"), await admin.TextAsync("/covenants"));
    }

    [Fact]
    public async Task A_near_covenant_is_breached_gets_much_worse_outlasts_an_unknown_item_and_recovers()
    {
        var admin = await NewTenantAsync();
        await admin.SubmitAsync("MILL", "2023Q4", WithEbitda(100));
        await admin.AddLeverageAsync("MILL");
        var near = Assert.Single(await admin.ScanAsync());
        Assert.Contains("The headroom is 14.3%. EBITDA may fall by ₴14.3.", near.Text("message"));

        var breach = Assert.Single(await admin.FileAndScanAsync("MILL", WithEbitda(75), "2024Q1"));
        Assert.Equal("covenant-breach", breach.Text("rule"));
        await AssertEndedAsync(admin, near, "breached", "statement");

        var worse = Assert.Single(await admin.FileAndScanAsync("MILL", WithEbitda(-10), "2024Q2"));
        Assert.Equal("unbounded_high", worse.Text("worsening.to.state"));
        Assert.Equal(breach.Text("id"), Assert.Single(await admin.FileAndScanAsync("MILL", WithoutDepreciation(), "2024Q3")).Text("id"));

        Assert.Empty(await admin.FileAndScanAsync("MILL", WithEbitda(200), "2024Q4"));
        await AssertEndedAsync(admin, breach, "recovered", "statement");

        var trial = await admin.PostAsync("/rule-trials", new { id = "covenant-breach" });
        var replayed = Assert.Single(trial.List("items"));
        Assert.Equal(
            ["2024Q1", "2024Q4", "Oschad"], [replayed.Text("raised"), replayed.Text("resolved"), replayed.Text("covenant.lender")]);
        Assert.Equal(4, replayed.Number("test.value"));
    }

    [Fact]
    public async Task A_yearly_breach_stands_through_quarters_that_are_not_tested_until_the_covenant_ends()
    {
        var admin = await NewTenantAsync();
        await admin.SubmitAsync("MILL", "2023Q4", WithEbitda(50));
        await admin.PatchAsync(await admin.AddLeverageAsync("MILL"), new { frequency = "yearly", to = "2024Q1" });
        var breach = Assert.Single(await admin.FileAndScanAsync("MILL", WithEbitda(200), "2024Q1"));
        Assert.Equal("2023Q4", breach.Text("period"));
        Assert.Equal(1, (await admin.PostAsync("/rule-trials", new { id = "covenant-breach" })).Count("would_keep_open"));

        Assert.Empty(await admin.FileAndScanAsync("MILL", WithEbitda(50), "2024Q2"));
        await AssertEndedAsync(admin, breach, "covenant_ended", "statement");
    }

    [Fact]
    public async Task A_waiver_of_the_last_known_breach_or_the_withdrawal_of_its_statement_ends_the_alert()
    {
        var admin = await NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q3", WithEbitda(50));
        await admin.SubmitAsync("GONE", "2024Q2", WithEbitda(200));
        await admin.SubmitAsync("GONE", "2024Q3", WithEbitda(50));
        var path = await admin.AddLeverageAsync("MILL");
        await admin.AddLeverageAsync("GONE");
        var alerts = (await admin.ScanAsync()).ToDictionary(alert => alert.Text("enterprise"));

        await admin.SubmitAsync("MILL", "2024Q4", WithoutDepreciation());
        await admin.PostAsync($"{path}/waivers", new { from = "2024Q3", reason = "Agreed" });
        await admin.DeleteAsync("/enterprises/GONE/statements/2024Q3?wait=true");

        Assert.Empty(await admin.ScanAsync());
        await AssertEndedAsync(admin, alerts["MILL"], "waived", "waiver");
        await AssertEndedAsync(admin, alerts["GONE"], "withdrawn", "restatement");
    }

    private static async Task AssertEndedAsync(ApiClient admin, JsonNode alert, string ending, string cause)
    {
        var ended = await admin.AlertAsync(alert);
        Assert.Equal((ending, cause), (ended.Text("resolution.ending"), ended.Text("resolution.cause")));
    }

    private async Task<ApiClient> NewTenantAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("covenant-breach", "covenant-near");
        return admin;
    }
}
