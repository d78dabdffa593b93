using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Enterprises;

public sealed class EnterprisePageTests(WebFixture web)
{
    [Fact]
    public async Task History_leads_to_the_enterprise_as_it_was_just_before_an_event_on_every_tab_and_in_print()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2023Q3", Fixtures.Sound);
        await admin.SubmitAsync("A", "2024Q2", Fixtures.Sound);
        await admin.PatchAsync("/enterprises/A", new { name = "Old \"mill\"", group = "North" });
        await admin.PutAsync("/enterprises/A/statements/2024Q3", new { months = 9, sector = "10.71", items = Fixtures.Sound });
        await admin.SubmitAsync("A", "2024Q3", Fixtures.Insolvent);
        await admin.PutAsync("/enterprises/A/outcome", new { failed_on = "2025-03-01" });
        await admin.PatchAsync("/enterprises/A?wait=true", new { name = "New mill", group = "South", sector = "49" });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/enterprises/A?view=history");
        await tab.ShowsAsync("1 Mar 2025");

        var warning = tab.Page.Locator("tbody tr", new() { HasText = "Bankruptcy warning" });
        await FollowAsync(tab, "Restated", "As known just after");
        await Expect(warning).ToContainTextAsync("Critical");
        await tab.Link("History").ClickAsync();
        await Expect(tab.Page.Locator(".entry")).ToHaveCountAsync(5);
        await FollowAsync(tab, "Restated", "As known just before");
        await Expect(warning).ToContainTextAsync("Stable");
        await Expect(tab.Page.Locator(".page-head")).ToContainTextAsync("10 Food · North");
        await Expect(tab.Link("Details")).ToHaveCountAsync(0);
        await tab.Link("Ratios").ClickAsync();
        await tab.ShowsAsync("for 12 months (reported: 12,000 for 9)");

        await tab.Link("Statement analysis").ClickAsync();
        await tab.Field("Compared with").SelectOptionAsync("2024Q2");
        await Expect(tab.Page.Locator("thead")).ToContainTextAsync("Q2 2024");
        await tab.Link("Report").ClickAsync();
        await tab.ShowsAsync("Prepared on");
        await Expect(tab.Page.Locator("thead").Last).ToContainTextAsync("Q3 2023");
        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print });
        await tab.Page.SetViewportSizeAsync(688, 900);
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("Old \"mill\"");
        await Expect(tab.Page.Locator(".part-head").GetByText("Weight").Last).ToBeVisibleAsync();
        var margins = await tab.Page.EvaluateAsync<string>("""
            () => [...document.styleSheets].flatMap(sheet => [...sheet.cssRules])
              .filter(rule => rule instanceof CSSPageRule).map(rule => rule.cssText).join()
            """);
        Assert.Matches(@"Old \\""mill\\"" · Q3.2024 · As known on \d", margins);
        Assert.Contains("counter(page)", margins, StringComparison.Ordinal);
        Assert.True(await tab.Page.Locator(".scroll").EvaluateAllAsync<bool>("all => all.every(it => it.scrollWidth <= it.clientWidth)"));

        await tab.Page.EmulateMediaAsync(new() { Media = Media.Screen });
        await tab.Field("As known on").FillAsync("2020-01-01");
        await tab.ShowsAsync("Nothing was known of this enterprise then.");
        await tab.Field("At, if not the day's end").FillAsync("09:30");
        await tab.ShowsAsync("As known on 1 Jan 2020, 09:30:59");
        await tab.Link("Back to today").ClickAsync();
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("New mill");
    }

    [Fact]
    public async Task A_what_if_keeps_its_figures_across_tabs_and_its_answer_only_while_they_stand()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Sound);
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"));
        await tab.GoAsync("/enterprises/A?view=what-if");
        var supposed = tab.Page.Locator("tbody td:nth-child(3) .graded");

        await tab.TypeAsync("Inventories", "1100");
        await tab.Button("Assess").ClickAsync();
        await Expect(supposed.First).ToBeVisibleAsync();
        await tab.Link("Ratios").ClickAsync();
        await tab.ShowsAsync("where lower is better");
        await tab.Link("What if").ClickAsync();
        await Expect(tab.Field("Inventories")).ToHaveValueAsync("1100");
        await Expect(supposed.First).ToBeVisibleAsync();

        await tab.Field("Equity").FillAsync("99999");
        await Expect(supposed).ToHaveCountAsync(0);
        await tab.Button("Assess").ClickAsync();
        await Expect(tab.Page.Locator(".trouble")).ToBeVisibleAsync();
        await Expect(supposed).ToHaveCountAsync(0);
        await tab.Button("Reset").ClickAsync();
        await Expect(tab.Field("Inventories")).ToHaveValueAsync("1\u00A0200");
        await Expect(tab.Page.Locator(".trouble")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Details_take_the_sector_and_group_that_exist_and_ask_before_watching_ends()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("A", "2024Q4", Fixtures.Sound), ("B", "2024Q4", Fixtures.Sound)));
        await admin.PatchAsync("/enterprises/B?wait=true", new { group = "Logistics", sector = "49.41" });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/enterprises/A?view=details");

        await tab.TypeAsync("Sector", "49 Land transport");
        await tab.TypeAsync("Group", "logistics");
        await tab.TypeAsync("Tags", "pledged");
        await tab.ShowsAsync("This is a new tag.");
        await tab.Page.GetByLabel("Closed: it no longer files").CheckAsync();
        await tab.Button("Save").ClickAsync();
        await tab.ConfirmAsync("Save");
        await tab.ShowsAsync("Saved.");
        await Expect(tab.Page.Locator(".page-head")).ToContainTextAsync("49 Land transport · Logistics · pledged · Closed");
        await tab.Field("Name").FillAsync("Renamed");
        await Expect(tab.Page.Locator(".saved")).ToBeEmptyAsync();

        await tab.GoAsync("/?show=all");
        await Expect(tab.Page.Locator("tbody th", new() { HasText = "Closed" })).ToContainTextAsync(["A Closed"]);
        await Expect(tab.Page.Locator("tbody th")).ToHaveCountAsync(2);
    }

    private static async Task FollowAsync(Tab tab, string change, string link)
    {
        var entry = tab.Page.Locator(".entry", new() { HasText = change });
        await entry.Locator("summary").ClickAsync();
        await entry.GetByText(link).ClickAsync();
    }
}
