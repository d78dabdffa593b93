using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Scenarios;

public sealed class ScenarioPageTests(WebFixture web)
{
    [Fact]
    public async Task Terms_are_tried_kept_through_a_reload_saved_and_followed_into_one_enterprise()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Fixtures.Sound);
        await admin.SubmitAsync("BARE", "2024Q4", Fixtures.Sound.Where(item => item.Key != "cash").ToDictionary());
        await admin.PostAsync("/covenants", new { enterprise = "MILL", name = "Net worth", measure = "equity", min = 5000 });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.Link("Scenarios").ClickAsync();
        await tab.Field("Scenario").SelectOptionAsync("baseline");
        await tab.ShowsAsync("No shock: a year of the same results");
        await tab.ShowsAsync("“Cash” is not given: 1 · BARE");

        await tab.Main.GetByText("Change the shocks and assumptions").ClickAsync();
        await tab.TypeAsync("Selling prices, %", "-500");
        await tab.ShowsAsync("The results below are for the earlier terms.");
        await tab.Button("Run").ClickAsync();
        await Expect(tab.Page.Locator(".trouble")).ToContainTextAsync("Selling prices");
        await tab.TypeAsync("Selling prices, %", "-50");
        await tab.Button("Run").ClickAsync();
        await tab.ShowsAsync("The funding gap is ₴110, against ₴0 with no shock. Covenants breached: 1.");

        await tab.GoAsync(new Uri(tab.Page.Url).PathAndQuery);
        await tab.ShowsAsync("These terms are not saved.");
        await Expect(tab.Field("Selling prices, %")).ToHaveValueAsync("-50");
        await tab.TypeAsync("Name", "Price war");
        await tab.Button("Save as new").ClickAsync();
        await Expect(tab.Field("Scenario").Locator("option:checked")).ToHaveTextAsync("Price war");
        await Expect(tab.Page.Locator(".unsaved")).ToHaveCountAsync(0);
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link("Export every enterprise").ClickAsync());
        Assert.Null(await download.FailureAsync());

        await tab.Link("MILL").ClickAsync();
        await tab.ShowsAsync("It would need ₴110 of new funding within a year.");
        await Expect(tab.Page.GetByRole(AriaRole.Row, new() { Name = "Net worth" })).ToContainTextAsync("Breached");

        // A quick result follows the data unasked.
        await admin.SubmitAsync("MILL", "2024Q4", Fixtures.Sound.With(("cash", 2000)));
        await tab.ShowsAsync("It would need ₴210 of new funding within a year.");
        await admin.PostAsync("/covenants", new { enterprise = "MILL", name = "Cash floor", measure = "cash", min = 100 });
        await tab.ShowsAsync("Covenants breached: 2 of 2.");
        var saved = (await admin.ListAsync("/scenarios"))[^1].Text("id");
        await admin.PutAsync($"/scenarios/{saved}", new { prices = -0.1 });
        await tab.ShowsAsync("Its cash lasts the year");
    }
}
