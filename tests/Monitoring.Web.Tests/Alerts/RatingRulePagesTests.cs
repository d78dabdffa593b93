using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Alerts;

public sealed class RatingRulePagesTests(WebFixture web)
{
    [Fact]
    public async Task A_tenant_of_the_first_release_turns_an_offered_rule_on_and_adds_one_on_money()
    {
        var service = await web.ServiceAsync();
        var backup = File.ReadAllBytes(Checkout.PathOf("tests", "Monitoring.Service.Tests", "Released", "version-1.backup.gz"));
        var restored = await service.Operator.PostAsync($"/restores?id=r-{Guid.NewGuid():N}", backup);
        var admin = service.WithKey(restored.Text("api_key"), restored.Text("id"));
        await admin.SubmitAsync("BAD", "2024Q4", Fixtures.Insolvent);
        var trial = await admin.PostAsync("/rule-trials", new { id = "rating-crisis", enabled = true });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));

        await tab.GoAsync("/alerts/rules");
        await tab.ShowsAsync($"Rating: crisis. Alerts that it would raise now: {trial.Count("would_raise")}.");
        await tab.ShowsAsync("Rating falls by 15 points in a year");
        await tab.Button("Turn on").First.ClickAsync();
        await Expect(tab.Button("Turn on")).ToHaveCountAsync(3);
        Assert.True((bool)(await admin.GetAsync("/rules/rating-crisis"))["enabled"]!);

        await tab.Link("New rule").ClickAsync();
        await Expect(tab.Field("Method")).ToHaveValueAsync("rating");
        await tab.TypeAsync("Name", "Large risk");
        await tab.Field("Kind").SelectOptionAsync("Amount");
        await tab.Field("Is").SelectOptionAsync("above");
        await tab.TypeAsync("Bound, UAH", "1 000");
        await tab.TypeAsync("Margin to resolve, % of the bound", "10");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("Money at risk > 1,000 UAH");
        var rule = Assert.Single(await admin.ListAsync("/rules"), rule => rule.Text("name") == "Large risk");
        Assert.Equal(0.1, rule.Number("margin"));

        await admin.PostAsync("/scans?wait=true");
        var alert = Assert.Single(await admin.ListAsync($"/alerts?enterprise=BAD&rule={rule.Text("id")}"));
        await tab.GoAsync($"/alerts/{alert.Text("id")}");
        await tab.ShowsAsync("Money at risk is ₴1.47 k in Q4 2024.");
        await tab.ShowsAsync("G · In deep distress");
    }

    [Fact]
    public async Task In_Ukrainian_an_alert_on_the_rating_gives_its_reasons_and_the_money_at_risk()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("BAD", "2024Q4", Fixtures.Insolvent);
        await admin.PostAsync("/scans?wait=true");
        var alert = Assert.Single(await admin.ListAsync("/alerts?rule=rating-crisis"));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"), "uk-UA", width: 390);

        await tab.GoAsync($"/alerts/{alert.Text("id")}");

        await tab.ShowsAsync("5,0 бала зі 100");
        await Expect(tab.Main.Locator(".reasons li")).ToHaveCountAsync(3);
        await Expect(tab.Main.Locator(".reasons li").First).ToContainTextAsync("2,5 тис. грн");
        await Expect(tab.Main.Locator(".facts")).ToContainTextAsync("1,47 тис. грн");
    }

    [Fact]
    public async Task An_admin_saves_the_fitted_odds_and_previews_how_others_would_move_money_at_risk()
    {
        // Half of the 60 weak enterprises fail, and 2 of the 60 sound ones.
        var admin = await web.NewTenantAsync();
        var numbers = Enumerable.Range(0, 120).ToList();
        await admin.ImportAsync(Fixtures.Csv(numbers.Select(i => ($"E{i}", "2024Q4", i < 60 ? Fixtures.Insolvent : Fixtures.Sound))));
        var failures = numbers[30..62].Select(i => $"E{i},2025-06-30");
        await admin.PostAsync("/outcomes?wait=true", string.Join('\n', failures.Prepend("enterprise,failed_on")));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));

        await tab.GoAsync("/accuracy");
        await tab.ShowsAsync("Failures that it rests on: 32.");
        await tab.Button("Save them into the policy").ClickAsync();
        await tab.ShowsAsync("The policy has the fitted numbers.");
        var fitted = (await admin.GetAsync("/backtest")).Number("rating_fit.odds.chance_at_middle");
        Assert.Equal(fitted, (await admin.GetAsync("/policy")).Number("policy.rating.odds.chance_at_middle"));

        await tab.GoAsync("/settings/policy");
        await tab.TypeAsync("Chance at 50 points, %", "2");
        await tab.TypeAsync("Points that double the odds", "15");
        await tab.Button("Preview the effect").ClickAsync();
        await tab.ShowsAsync("Grades that would move: 0.");
        await tab.ShowsAsync("→ ₴88.9 k");
    }
}
