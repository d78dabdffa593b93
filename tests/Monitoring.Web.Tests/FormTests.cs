using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests;

public sealed class FormTests(WebFixture web)
{
    [Fact]
    public async Task A_policy_is_previewed_saved_and_never_written_over_a_newer_one()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Panel(24, 2));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        await tab.GoAsync("/settings/policy");
        await tab.TypeAsync("Fewest peers", "many");
        await tab.Button("Preview the effect").ClickAsync();
        await Expect(tab.Page.Locator(".trouble")).ToContainTextAsync("Fewest peers: must be a whole number.");

        await tab.TypeAsync("Fewest peers", "30");
        await tab.Field("Add a year").SelectOptionAsync("2024");
        await tab.TypeAsync("Inflation, %", "12.5");
        await tab.Button("Preview the effect").ClickAsync();
        await tab.ShowsAsync("Statements compared: 48.");
        await tab.Button("Save and rescore").ClickAsync();
        await tab.ShowsAsync("Saved as version 1.");
        var saved = await admin.GetAsync("/policy");
        Assert.Equal((30, 0.125), (saved.Count("policy.min_peers"), saved.Number("policy.rates.2024.inflation")));

        await admin.PutAsync("/policy", new { version = 1, policy = new { min_peers = 5 } });
        await tab.TypeAsync("Fewest peers", "12");
        await tab.Button("Save and rescore").ClickAsync();
        await tab.ShowsAsync("Nothing was changed.");
    }

    [Fact]
    public async Task A_rule_is_tried_saved_and_muted_and_a_supposition_stores_nothing()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("GOOD", "2024Q4", Fixtures.Sound), ("BAD", "2024Q4", Fixtures.Insolvent)));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/alerts/rule");
        await tab.TypeAsync("Name", "Short of cash");
        await tab.Field("Kind").SelectOptionAsync("Ratio");
        await tab.TypeAsync("Bound", "1.2");
        await tab.Button("Try it on history").ClickAsync();
        await tab.ShowsAsync("1 of 2");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("Current ratio < 1.2");

        await tab.Link("Mutes").ClickAsync();
        await tab.TypeAsync("Reason", "Under audit");
        await tab.Button("Mute").ClickAsync();
        await Expect(tab.Button("End now")).ToBeVisibleAsync();
        Assert.Equal("Under audit", Assert.Single(await admin.ListAsync("/mutes")).Text("reason"));

        await tab.GoAsync("/enterprises/GOOD?view=what-if");
        await tab.TypeAsync("Net profit (12 months)", "-4 000");
        await tab.Button("Assess").ClickAsync();
        await Expect(tab.Page.Locator("tr", new() { HasText = "Bankruptcy warning" }).Locator(".down")).ToBeVisibleAsync();
        Assert.Equal(2500, (await admin.GetAsync("/enterprises/GOOD/statements/2024Q4")).Number("items.net_profit"));

        await tab.Link("Import").ClickAsync();
        await tab.Main.Locator("tbody a").ClickAsync();
        await tab.Button("Undo this import").ClickAsync();
        await tab.ConfirmAsync("Undo this import");
        await tab.ShowsAsync("Undoing an import");
        await tab.Link("See the scores").ClickAsync();
        await tab.ShowsAsync("There are no statements yet");
    }
}
