using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Rules;

public sealed class MuteTests(SharedService shared)
{
    private readonly DateTimeOffset until = DateTimeOffset.UtcNow.AddDays(7);

    [Theory]
    [InlineData("class")]
    [InlineData("division")]
    [InlineData("section")]
    [InlineData("all")]
    public async Task A_sector_covers_what_it_would_in_a_rule_whatever_the_cohorts_are(string cohortBy)
    {
        var admin = await TenantWithFailingFarmsAsync();
        await admin.PutAsync("/policy?wait=true", new { version = 0, policy = new { cohort_by = cohortBy } });
        await admin.ScanAsync();

        Assert.Equal(["FOREST", "RICE", "WHEAT"], await MutedByAsync(admin, "A"));
        Assert.Equal(["RICE", "WHEAT"], await MutedByAsync(admin, "1"));
        Assert.Equal(["WHEAT"], await MutedByAsync(admin, "01.11"));
        Assert.Equal(["SHOP"], await MutedByAsync(admin, " RETAIL "));
        Assert.Empty(await MutedByAsync(admin, "47"));
    }

    [Fact]
    public async Task A_sector_stays_muted_when_the_cohorts_change()
    {
        var admin = await TenantWithFailingFarmsAsync();
        await admin.PostAsync("/mutes", new { reason = "Harvest", cohort = "01", until });
        await admin.PutAsync("/policy?wait=true", new { version = 0, policy = new { cohort_by = "section" } });
        await admin.ScanAsync();

        Assert.Equal(["RICE", "WHEAT"], await MutedAsync(admin));
    }

    [Fact]
    public async Task An_alert_about_a_cohort_is_muted_by_a_sector_that_holds_it_or_lies_in_it()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(Enumerable.Range(1, 10).Select(number => ($"BAKERY-{number}", "2024Q4", Insolvent))));
        var alert = (await admin.ScanAsync()).Single(open => open.Text("rule") == "sector-crisis");

        foreach (var (sector, isMuted) in new[] { ("C", true), ("10", true), ("10.71", true), ("11", false), ("A", false) })
        {
            var mute = await admin.PostAsync("/mutes", new { reason = "Harvest", cohort = sector, until });
            Assert.Equal(isMuted, (bool)(await admin.AlertAsync(alert))["muted"]!);
            await admin.DeleteAsync($"/mutes/{mute.Text("id")}");
        }
    }

    [Fact]
    public async Task A_mute_that_can_match_nothing_is_refused()
    {
        var admin = await TenantWithFailingFarmsAsync();
        const string Reason = "Harvest";

        var unknown = await admin.SendAsync("POST", "/mutes", new { Reason, until, cohort = "Agriculture" });
        unknown.IsInvalid("cohort");
        Assert.Contains("No enterprise has the sector", unknown.Text, StringComparison.Ordinal);
        (await admin.SendAsync("POST", "/mutes", new { Reason, until, cohort = " " })).IsInvalid("cohort");
        (await admin.SendAsync("POST", "/mutes", new { Reason, until, cohort = "02", enterprise = "RICE" })).IsInvalid("cohort");
        (await admin.SendAsync("POST", "/mutes", new { Reason, until, rule = "sector-crisis", enterprise = "RICE" }))
            .IsInvalid("enterprise");
        Assert.Empty(await admin.ListAsync("/mutes"));
    }

    [Fact]
    public async Task Muting_twice_makes_one_mute_until_it_is_ended()
    {
        var admin = await shared.NewTenantAsync();
        var request = new { reason = "Audit", rule = "overdue", cohort = "A", until };

        var answers = await Task.WhenAll(admin.PostAsync("/mutes", request), admin.PostAsync("/mutes", request));
        var id = Assert.Single(await admin.ListAsync("/mutes")).Text("id");
        Assert.All(answers, answer => Assert.Equal(id, answer.Text("id")));

        await admin.DeleteAsync($"/mutes/{id}");
        Assert.NotEqual(id, (await admin.PostAsync("/mutes", request)).Text("id"));
        await admin.PostAsync("/mutes", request with { until = until.AddDays(1) });
        Assert.Equal(2, (await admin.ListAsync("/mutes")).Length);
    }

    private static async Task<string[]> MutedAsync(ApiClient admin)
    {
        var alerts = await admin.ListAsync("/alerts?status=open&rule=critical-state");
        return [.. alerts.Where(alert => (bool)alert["muted"]!).Select(alert => alert.Text("enterprise")).Order()];
    }

    /// <summary>The enterprises whose alerts a mute on the sector covers. The mute is ended afterwards.</summary>
    private async Task<string[]> MutedByAsync(ApiClient admin, string sector)
    {
        var mute = await admin.PostAsync("/mutes", new { reason = "Harvest", cohort = sector, until });
        var muted = await MutedAsync(admin);
        await admin.DeleteAsync($"/mutes/{mute.Text("id")}");
        return muted;
    }

    private async Task<ApiClient> TenantWithFailingFarmsAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("WHEAT", "2024Q4", Insolvent, sector: "01.11");
        await admin.SubmitAsync("RICE", "2024Q4", Insolvent, sector: "01.12");
        await admin.SubmitAsync("FOREST", "2024Q4", Insolvent, sector: "02.10");
        await admin.SubmitAsync("SHOP", "2024Q4", Insolvent, sector: "Retail");
        return admin;
    }
}
