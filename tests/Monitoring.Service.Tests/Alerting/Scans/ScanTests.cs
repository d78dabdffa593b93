using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

public sealed class ScanTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    [Fact]
    public async Task One_crossing_is_one_alert_however_many_scans_see_it()
    {
        var admin = await alerting.TenantAsync();
        await admin.ImportAsync(Csv(
            ("OLD", "2022Q4", Insolvent), ("OLD", "2023Q4", Sound), ("SUNK", "2022Q4", Insolvent), ("SUNK", "2023Q4", Insolvent)));
        var scans = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => admin.PostAsync("/scans?wait=true")));
        Assert.Equal(1, scans.Sum(scan => scan.Count("raised")));
        Assert.Equal("unchanged", (await admin.PostAsync("/scans")).Text("status"));

        var alert = Assert.Single(await admin.ScanAsync());
        Assert.Equal(("SUNK", "2023Q4", "statement"), (alert.Text("enterprise"), alert.Text("period"), alert.Text("cause")));
        Assert.Equal(("2022Q4", 0.4), (alert.Text("evidence.since"), alert.Number("evidence.bound")));
        Assert.Equal(3, alert.List("evidence.indicators").Length);
        Assert.Matches(@"^SUNK: Its Bankruptcy warning score is 0\.\d+ in 2023Q4, graded critical\. This has been so since 2022Q4\. Weighing most: ", alert.Text("message"));

        await admin.SubmitAsync("SUNK", "2024Q4", Insolvent.With(("cash", 5)));
        var still = Assert.Single(await admin.ScanAsync());
        Assert.Equal((alert.Text("id"), "2024Q4"), (still.Text("id"), still.Text("held_in")));
        Assert.Contains("It still held in 2024Q4: Bankruptcy warning is 0.", still.Text("message"));
        Assert.Equal(alert["evidence"]!.ToJsonString(), still["evidence"]!.ToJsonString());
    }

    [Fact]
    public async Task A_crossing_caused_by_peers_alone_says_so_and_does_not_flap()
    {
        var admin = await alerting.TenantAsync(rule: null);
        static IReadOnlyDictionary<string, decimal> Earning(decimal profit) =>
            Sound.With(("net_profit", profit), ("cash", 1000 + (profit / 4)), ("equity", 3500 + (profit / 2)));
        await admin.ImportAsync(Csv(Enumerable.Range(0, 12).Select(i => ($"P{i}", "2024Q4", Earning(200 * i)))), "peer=true");
        await admin.SubmitAsync("OURS", "2024Q4", Earning(1000));
        async Task<double> Score() => (await admin.AssessmentAsync("OURS", "2024Q4")).Number("methods.financial_potential.score");

        // Without the new peer it is back past the bound, but by less than the margin.
        var bound = await Score() - 0.01;
        await admin.PostAsync(
            "/rules", new { id = "weak", condition = new { kind = "method", method = "financial_potential", score = bound } });
        Assert.Empty(await admin.ScanAsync());

        await admin.SubmitAsync("STAR", "2024Q4", Earning(2250));
        var alert = Assert.Single(await admin.ScanAsync());
        Assert.Equal(("OURS", "peers"), (alert.Text("enterprise"), alert.Text("cause")));
        Assert.Contains("only because of its peers", alert.Text("message"));

        for (var i = 0; i < 2; i++)
        {
            await admin.DeleteAsync("/enterprises/STAR/statements/2024Q4?wait=true");
            await alerting.PassAsync(TimeSpan.FromDays(2));
            Assert.Single(await admin.ScanAsync());
            await admin.SubmitAsync("STAR", "2024Q4", Earning(2250));
            await admin.ScanAsync();
        }

        Assert.Equal("raised", Assert.Single(await admin.ListAsync("/alerts")).Text("status"));
    }

    [Theory]
    [InlineData(0.99, true)]
    [InlineData(1.0, false)]
    public async Task A_ratio_raises_only_past_its_bound(double ratio, bool raises)
    {
        var admin = await WatchingLiquidityAsync();
        await admin.SubmitAsync("A", "2024Q4", WithCurrentRatio(ratio));
        Assert.Equal(raises ? 1 : 0, (await admin.ScanAsync()).Length);
    }

    [Theory]
    [InlineData(1.519, true)]
    [InlineData(1.52, false)]
    public async Task It_resolves_only_past_the_margin(double ratio, bool staysOpen)
    {
        var admin = await WatchingLiquidityAsync(below: 1.5);
        await admin.SubmitAsync("A", "2024Q3", WithCurrentRatio(1.2));
        await admin.ScanAsync();
        await admin.SubmitAsync("A", "2024Q4", WithCurrentRatio(ratio));
        Assert.Equal(staysOpen ? 1 : 0, (await admin.ScanAsync()).Length);
    }

    [Fact]
    public async Task For_two_quarters_means_two_in_a_row()
    {
        var admin = await WatchingLiquidityAsync(quarters: 2);
        foreach (var (period, ratio) in new[] { ("2023Q3", 0.9), ("2023Q4", 1.3), ("2024Q1", 0.9), ("2024Q3", 0.9) })
        {
            await admin.SubmitAsync("A", period, WithCurrentRatio(ratio));
            Assert.Empty(await admin.ScanAsync());
        }

        await admin.SubmitAsync("A", "2024Q4", WithCurrentRatio(0.8));
        Assert.Equal("2024Q3", Assert.Single(await admin.ScanAsync()).Text("evidence.since"));
    }

    [Fact]
    public async Task A_restatement_resolves_and_another_raises_anew()
    {
        var admin = await alerting.TenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        var first = Assert.Single(await admin.ScanAsync());
        await admin.SubmitAsync("A", "2024Q4", Sound);
        Assert.Empty(await admin.ScanAsync());
        var resolved = await admin.AlertAsync(first);
        Assert.Equal(("recovered", "restatement"), (resolved.Text("resolution.ending"), resolved.Text("resolution.cause")));

        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        Assert.Equal("restatement", Assert.Single(await admin.ScanAsync()).Text("cause"));
        Assert.Equal(2, (await admin.GetAsync("/alerts/count?enterprise=A")).Count("count"));
    }

    [Fact]
    public async Task Neither_a_missing_score_nor_silence_resolves()
    {
        var admin = await alerting.TenantAsync();
        await admin.SubmitAsync("A", "2024Q3", Insolvent);
        await admin.ScanAsync();
        string[] required = ["total_assets", "current_assets", "equity", "current_liabilities"];
        await admin.SubmitAsync("A", "2024Q4", Sound.Where(item => required.Contains(item.Key)).ToDictionary());
        Assert.Null((await admin.AssessmentAsync("A", "2024Q4")).At("methods.bankruptcy_warning.score"));
        Assert.Single(await admin.ScanAsync());
        await alerting.PassAsync(TimeSpan.FromDays(3));
        Assert.Single(await admin.ScanAsync());
    }

    [Fact]
    public async Task Undoing_the_import_that_raised_alerts_ends_them_as_withdrawn()
    {
        var admin = await alerting.Service.NewTenantAsync();
        await admin.KeepRulesAsync("critical-state", "overdue");
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 59 });
        await admin.PatchAsync("/rules/critical-state", new { scope = new { sector = "10" } });
        await admin.PostAsync("/rules", new { id = "broke", condition = new { kind = "ratio", ratio = "autonomy", below = 0 } });
        var import = await admin.ImportAsync(Csv(("A", "2023Q4", Insolvent)));
        Assert.Equal(["broke", "critical-state", "overdue"], (await admin.ScanAsync()).Select(alert => alert.Text("rule")).Order());

        await admin.PostAsync($"/imports/{import.Text("id")}/undo?wait=true");
        Assert.Empty(await admin.ScanAsync());
        Assert.All(await admin.ListAsync("/alerts"), alert =>
        {
            Assert.Equal(("withdrawn", "restatement"), (alert.Text("resolution.ending"), alert.Text("resolution.cause")));
            Assert.EndsWith("does not mean that it has recovered.", alert.Text("message"));
        });
    }

    [Fact]
    public async Task An_alert_stays_open_only_while_a_statement_that_it_held_on_is_in_force()
    {
        var admin = await WatchingLiquidityAsync(below: 1.5);
        foreach (var (period, ratio) in new[] { ("2024Q1", 1.51), ("2024Q2", 1.2), ("2024Q3", 1.2), ("2024Q4", 1.51) })
        {
            await admin.SubmitAsync("A", period, WithCurrentRatio(ratio));
            await admin.ScanAsync();
        }

        await admin.DeleteAsync("/enterprises/A/statements/2024Q2?wait=true");
        var alert = Assert.Single(await admin.ScanAsync());
        await admin.DeleteAsync("/enterprises/A/statements/2024Q3?wait=true");
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal("withdrawn", (await admin.AlertAsync(alert)).Text("resolution.ending"));
    }

    [Fact]
    public async Task A_sector_as_filed_names_its_cohort_in_a_filter_and_a_mute()
    {
        var admin = await alerting.TenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Insolvent, sector: "10.71");
        await admin.SubmitAsync("B", "2024Q4", Insolvent, sector: "47.11");
        await admin.PostAsync("/mutes", new { reason = "Harvest", cohort = "10.71", until = alerting.Clock.GetUtcNow().AddDays(7) });
        Assert.Equal("A", Assert.Single(await admin.ScanAsync(), alert => (bool)alert["muted"]!).Text("enterprise"));
        Assert.Equal("A", Assert.Single(await admin.ListAsync("/alerts?cohort=10.71")).Text("enterprise"));
        Assert.Equal(1, (await admin.GetAsync("/alerts/count?cohort=10")).Count("count"));
    }

    [Fact]
    public async Task A_condition_with_no_fixed_bound_resolves_when_peers_have_kept_it_away_for_a_day()
    {
        var admin = await alerting.TenantAsync(rule: null);
        await admin.PostAsync("/rules", new { id = "stage", condition = new { kind = "method", method = "life_cycle", level = "watch" } });
        static IReadOnlyDictionary<string, decimal> Ranked(int place) =>
            Sound.With(("revenue", 9000 + (300 * place)), ("equity", 3000 + (100 * place)), ("cash", 100 * (place + 12)),
                ("net_profit", 100 * place));
        await admin.ImportAsync(Csv(Enumerable.Range(1, 11).Select(i => ($"P{i}", "2024Q4", Ranked(i)))), "peer=true");
        await admin.SubmitAsync("OURS", "2024Q4", Ranked(0));
        var alert = Assert.Single(await admin.ScanAsync());

        await admin.ImportAsync(Csv(Enumerable.Range(1, 10).Select(i => ($"W{i}", "2024Q4", Ranked(-i)))), "peer=true");
        Assert.Equal("ok", (await admin.AssessmentAsync("OURS", "2024Q4")).Text("methods.life_cycle.level"));
        Assert.Single(await admin.ScanAsync());
        await alerting.PassAsync(TimeSpan.FromHours(23));
        Assert.Single(await admin.ScanAsync());
        await alerting.PassAsync(TimeSpan.FromHours(1));
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal("peers", (await admin.AlertAsync(alert)).Text("resolution.cause"));
    }

    [Fact]
    public async Task The_default_rules_see_a_fall_a_broad_crisis_and_a_sector_in_crisis()
    {
        var admin = await alerting.Service.NewTenantAsync();
        await admin.ImportAsync(Csv(Enumerable.Range(0, 12).SelectMany(i => new[]
        {
            ($"E{i:00}", "2023Q4", Sound.With(("net_profit", 2000 + i))),
            ($"E{i:00}", "2024Q4", (i < 3 ? Insolvent : Sound).With(("revenue", 12_000 + (10 * i)))),
        })));
        var alerts = (await admin.ScanAsync()).ToLookup(alert => alert.Text("rule"));

        Assert.Equal(["E00", "E01", "E02"], alerts["sharp-fall"].Select(alert => alert.Text("enterprise")).Order());
        Assert.Contains("score worsened from 0.9", alerts["sharp-fall"].First().Text("message"));
        Assert.Contains("of 5 methods put it at crisis in 2024Q4", alerts["broad-crisis"].First().Text("message"));
        Assert.StartsWith(
            "Sector 10: 3 of 12 enterprises (25%) are at crisis in 2024Q4", Assert.Single(alerts["sector-crisis"]).Text("message"));
        Assert.Empty(alerts["overdue"]);

        var submitter = await admin.AsAsync("submitter", "E01");
        Assert.All(await submitter.ListAsync("/alerts"), alert => Assert.Equal("E01", alert.Text("enterprise")));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", $"/alerts/{alerts["sector-crisis"].First().Text("id")}"));
    }

    [Fact]
    public async Task Peers_and_closed_enterprises_are_not_watched_and_an_ending_that_is_no_recovery_says_so()
    {
        var admin = await alerting.TenantAsync();
        await admin.ImportAsync(Csv(("PEER", "2024Q4", Insolvent)), "peer=true");
        await admin.ImportAsync(Csv(("A", "2024Q4", Insolvent)));
        var alert = Assert.Single(await admin.ScanAsync());

        await admin.PatchAsync("/enterprises/A", new { closed = true });
        await admin.PatchAsync("/enterprises/PEER", new { peer = false });
        var watched = Assert.Single(await admin.ScanAsync());
        Assert.Equal(("PEER", "policy"), (watched.Text("enterprise"), watched.Text("cause")));
        Assert.Contains("does not mean that it has recovered", (await admin.AlertAsync(alert)).Text("message"));

        await admin.PatchAsync("/rules/critical-state", new { enabled = false });
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal("rule_changed", (await admin.AlertAsync(watched)).Text("resolution.ending"));
    }

    [Fact]
    public async Task An_acknowledged_alert_keeps_who_and_why_and_stays_open()
    {
        var admin = await alerting.TenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        var path = $"/alerts/{Assert.Single(await admin.ScanAsync()).Text("id")}/acknowledgement";
        Assert.Equal(HttpStatusCode.NotFound, await (await alerting.TenantAsync()).StatusAsync("POST", path));

        await (await admin.AsAsync("analyst")).PostAsync(path, new { comment = "Called the director." });
        var seen = Assert.Single(await admin.ListAsync("/alerts?status=acknowledged&severity=critical"));
        Assert.Equal(("A analyst", "Called the director."), (seen.Text("acknowledgement.by.name"), seen.Text("acknowledgement.comment")));
        Assert.Single(await admin.ScanAsync());
        Assert.Empty(await admin.ListAsync("/alerts?status=raised"));
    }

    [Fact]
    public async Task A_scan_waits_for_an_import_under_way()
    {
        var admin = await alerting.TenantAsync();
        var import = $"/imports/{(await admin.PostAsync("/imports", Panel(enterprises: 400, quarters: 8))).Text("id")}";
        var early = await admin.PostAsync("/scans");
        Assert.True(early.Text("status") == "waiting" || (await admin.GetAsync(import)).Text("status") == "done");

        var open = await admin.ScanAsync();
        var atCrisis = await admin.ListAsync("/assessments?period=2024Q4&method=bankruptcy_warning&level=crisis&limit=1000");
        Assert.NotEmpty(open);
        Assert.Equal(atCrisis.Select(row => row.Text("enterprise")).Order(), open.Select(alert => alert.Text("enterprise")).Order());
        Assert.Empty(await admin.ListAsync("/alerts?status=resolved"));
    }

    private static IReadOnlyDictionary<string, decimal> WithCurrentRatio(double ratio) =>
        Sound.With(("current_assets", 2000 * (decimal)ratio), ("cash", 10), ("receivables", 10));

    private async Task<ApiClient> WatchingLiquidityAsync(double below = 1, int quarters = 1)
    {
        var admin = await alerting.TenantAsync(rule: null);
        await admin.PostAsync(
            "/rules", new { id = "illiquid", quarters, condition = new { kind = "ratio", ratio = "current_ratio", below } });
        return admin;
    }
}
