using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

public sealed class MoneyRuleTests(SharedService shared)
{
    [Fact]
    public async Task A_change_of_exposure_raises_moves_worsens_and_resolves_an_alert_by_a_share_of_the_bound()
    {
        var admin = await TenantAsync(new { kind = "amount", amount = "exposure", above = 100_000 });
        Assert.Empty(await admin.FileAndScanAsync("A", Sound));

        var raised = Assert.Single(await ExposeAsync(110_000));
        Assert.Equal("exposure", raised.Text("cause"));
        Assert.Equal(
            "A: Exposure is 110,000 UAH in 2024Q4, above 100,000 UAH. The cause is a change of its exposure.", raised.Text("message"));

        var moved = Assert.Single(await ExposeAsync(115_000));
        Assert.Equal(115_000, moved.Number("latest.value"));
        Assert.Null(moved["worsening"]);
        Assert.Equal(120_000, Assert.Single(await ExposeAsync(120_000)).Number("worsening.to.value"));

        Assert.Single(await ExposeAsync(98_001));
        Assert.Empty(await ExposeAsync(98_000));
        var resolved = await admin.AlertAsync(raised);
        Assert.Equal(("recovered", "exposure"), (resolved.Text("resolution.ending"), resolved.Text("resolution.cause")));

        async Task<JsonNode[]> ExposeAsync(int exposure)
        {
            await admin.PatchAsync("/enterprises/A", new { exposure });
            return await admin.ScanAsync();
        }
    }

    [Fact]
    public async Task An_unknown_amount_neither_raises_nor_resolves_and_a_small_restatement_moves_the_latest_reading()
    {
        var admin = await TenantAsync(new { kind = "amount", amount = "net_profit", below = -1000 });
        var silentOnProfit = Insolvent.Where(item => item.Key != "net_profit").ToDictionary();
        await admin.SubmitAsync("UNKNOWN", "2024Q4", silentOnProfit);
        Assert.Equal("A", Assert.Single(await admin.FileAndScanAsync("A", Insolvent, "2023Q4")).Text("enterprise"));

        var restated = Assert.Single(await admin.FileAndScanAsync("A", Insolvent.With(("net_profit", -4600)), "2023Q4"));
        Assert.Equal((-4500, -4600), (restated.Number("evidence.value"), restated.Number("latest.value")));

        Assert.Single(await admin.FileAndScanAsync("A", silentOnProfit));
        var trial = await admin.PostAsync("/rule-trials", new { id = "money" });
        Assert.Equal((1, 1, 0), (trial.Count("alerts"), trial.Count("would_keep_open"), trial.Count("would_raise")));
    }

    [Fact]
    public async Task A_backtest_tries_a_rule_on_money()
    {
        var admin = await TenantAsync(new { kind = "amount", amount = "equity", below = 0 });
        await admin.ImportAsync(Csv(("BAD", "2024Q4", Insolvent), ("GOOD", "2024Q4", Sound)));
        await admin.PostAsync("/outcomes?wait=true", "enterprise,failed_on\nBAD,2025-06-30");

        var result = (await admin.GetAsync("/backtest")).At("rules.money")!;

        Assert.Equal((1, 1, 0), (result.Number("auc"), result.Number("hit_rate"), result.Number("false_alarm_rate")));
    }

    [Theory]
    [InlineData("""{"condition":{"kind":"amount","amount":"cash","below":1}}""", "condition.amount")]
    [InlineData("""{"condition":{"kind":"amount","amount":"debt"}}""", "condition.below")]
    [InlineData("""{"condition":{"kind":"amount","amount":"exposure","below":0}}""", "condition.below")]
    [InlineData("""{"condition":{"kind":"amount","amount":"money_at_risk","above":-1}}""", "condition.above")]
    [InlineData("""{"condition":{"kind":"ratio","ratio":"autonomy","amount":"debt","below":1}}""", "condition.amount")]
    [InlineData("""{"condition":{"kind":"amount","amount":"debt","above":1000},"margin":500}""", "margin")]
    public async Task A_rule_on_money_that_makes_no_sense_is_refused(string json, string field)
    {
        var admin = await shared.NewTenantAsync();
        (await admin.SendAsync("PATCH", "/rules/overdue", JsonNode.Parse(json))).IsInvalid(field);
    }

    private async Task<ApiClient> TenantAsync(object condition)
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync();
        await admin.PostAsync("/rules", new { id = "money", condition });
        return admin;
    }
}
