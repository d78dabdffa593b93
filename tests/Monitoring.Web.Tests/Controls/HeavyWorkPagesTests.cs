using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Controls;

public sealed class HeavyWorkPagesTests(WebFixture web)
{
    [Fact]
    public async Task Each_heavy_page_shows_its_place_and_cancels_and_none_repeats_its_request_unasked()
    {
        var admin = await NewTenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        using var held = await HeldPlaces.OfAsync(admin);

        async Task CancelAsync(string kind, string answer)
        {
            await tab.ShowsAsync("Its place in the queue:");
            Assert.Equal(kind, Assert.Single(await admin.ListAsync("/heavy-requests")).Text("kind"));
            await tab.Button("Cancel").ClickAsync();
            await tab.ShowsAsync(answer);
            await Eventually.TrueAsync(async () => await admin.ListAsync("/heavy-requests") is []);
        }

        await tab.GoAsync("/settings/policy");
        await tab.Button("Preview the effect").ClickAsync();
        await CancelAsync("policy_preview", "You cancelled it.");
        await tab.GoAsync("/alerts/rule?id=critical-state");
        await tab.Button("Try it on history").ClickAsync();
        await CancelAsync("rule_trial", "You cancelled it.");
        await tab.GoAsync("/filings?known=2999-01-01");
        await CancelAsync("filings", "It was cancelled.");
        await Expect(tab.Page.Locator(".tiles")).ToHaveCountAsync(0);
        foreach (var (kind, address) in new[] { ("review", "/review"), ("scenario", "/scenarios"), ("backtest", "/accuracy") })
        {
            await tab.GoAsync(address);
            await CancelAsync(kind, "It was cancelled.");
        }

        held.Dispose();
        var survivors = tab.Page.Locator(".tiles > *").Filter(new() { HasText = "Survivors" });
        await tab.Button("Run again").ClickAsync();
        await Expect(survivors).ToContainTextAsync("1");

        using var heldAgain = await HeldPlaces.OfAsync(admin);
        await admin.SubmitAsync("NEW", "2024Q4", Fixtures.Sound);
        await tab.ShowsAsync("The data have changed since this was computed.");
        await Expect(tab.Button("Run again")).ToBeEnabledAsync();
        Assert.Empty(await admin.ListAsync("/heavy-requests"));

        heldAgain.Dispose();
        await tab.Button("Run again").ClickAsync();
        await Expect(survivors).ToContainTextAsync("2");
    }

    [Fact]
    public async Task A_waiting_page_says_who_cancelled_its_request_and_shows_the_result_when_its_turn_comes()
    {
        var admin = await NewTenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA", width: 390);
        using var held = await HeldPlaces.OfAsync(admin);
        await tab.GoAsync("/filings?known=2999-01-01&period=2024Q4");
        await tab.ShowsAsync("Місце в черзі:");

        await admin.PostAsync($"/heavy-requests/{(await admin.ListAsync("/heavy-requests")).Single().Text("id")}/cancel");
        await tab.ShowsAsync("Цей запит скасовано");
        await tab.Button("Розрахувати знову").ClickAsync();
        await tab.ShowsAsync("Місце в черзі:");

        held.Dispose();
        await Expect(tab.Page.Locator("tbody")).ToContainTextAsync("FAILED");
    }

    private async Task<ApiClient> NewTenantAsync()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("SOUND", "2024Q4", Fixtures.Sound), ("FAILED", "2024Q4", Fixtures.Insolvent)));
        await admin.PostAsync("/outcomes?wait=true", "enterprise,failed_on\nFAILED,2025-06-30");
        return admin;
    }
}
