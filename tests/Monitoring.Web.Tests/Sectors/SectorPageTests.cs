using System.Web;
using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Sectors;

public sealed class SectorPageTests(WebFixture web)
{
    [Fact]
    public async Task On_a_phone_every_mover_rank_and_missing_filer_is_reached_and_links_keep_period_and_method()
    {
        var admin = await TenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), width: 390);
        await tab.GoAsync("/sectors?method=bankruptcy_warning&period=2024Q4");

        // Of 62 members, 60 are in crisis and one has no grade. One of the group's two members is closed.
        await Expect(Row(tab, "IT & Telecom")).ToContainTextAsync("98% (60)");
        await Expect(Row(tab, "North").Locator("td").Nth(1)).ToHaveTextAsync("1");
        await KeepsChoicesAsync(tab.Link("North"));
        await KeepsChoicesAsync(tab.Link("Portfolio"));
        await Row(tab, "IT & Telecom").GetByRole(AriaRole.Link, new() { Name = "1" }).ClickAsync();
        await Expect(Row(tab, "LATE")).ToContainTextAsync("Critical");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("IT & Telecom");

        await tab.Link("Overview").ClickAsync();
        await Expect(tab.Page.Locator(".tile.crisis")).ToContainTextAsync("98% of those with a grade");
        await Expect(Row(tab, "E01")).ToContainTextAsync("Closed");
        await tab.Link("Last").ClickAsync();
        await tab.ShowsAsync("51–60 of 60");
        await Row(tab, "E59").ScrollIntoViewIfNeededAsync();
        await Expect(Row(tab, "E59").GetByText("Critical")).ToBeInViewportAsync(new() { Ratio = 1 });

        await tab.Link("Ranking").ClickAsync();
        await tab.ShowsAsync("1–25 of 62");
        await Expect(tab.Page.Locator("tbody th").First).ToHaveTextAsync("GOOD");
        await KeepsChoicesAsync(tab.Link("GOOD"));
        await tab.Field("Order").SelectOptionAsync("true");
        await Expect(tab.Page.Locator("tbody tr").First).ToContainTextAsync("Critical");
        await tab.Page.GetByLabel("Page, of 3").FillAsync("3");
        await tab.Page.GetByLabel("Page, of 3").PressAsync("Enter");
        await Expect(tab.Page.Locator("tbody th").Last).ToHaveTextAsync("BARE");
        await tab.TypeAsync("Search", "good");
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["GOOD"]);
        await Expect(tab.Page.Locator("td.rank")).ToHaveTextAsync("1");

        await tab.Link("GOOD").ClickAsync();
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("GOOD");
        await KeepsChoicesAsync(tab.Link("IT & Telecom"));
    }

    [Fact]
    public async Task A_page_outlives_equal_quartiles_and_bad_options_in_its_address()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(
            from number in Enumerable.Range(0, 12)
            from period in (string[])["2023Q4", "2024Q4"]
            select ($"E{number}", period, Fixtures.Sound)));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA");

        // The fault showed only when the chart was drawn for a second time, as it is after a change of size.
        await tab.GoAsync("/sector?cohort=10&method=stability_3");
        var line = tab.Page.Locator(".rz-line-series path").First;
        var wide = await line.GetAttributeAsync("d");
        await tab.Page.SetViewportSizeAsync(1000, 900);
        await Expect(line).Not.ToHaveAttributeAsync("d", wide!);
        await tab.Link("Не подали звіт").ClickAsync();
        await tab.ShowsAsync("подали звіт і за цей");

        string[] addresses =
        [
            "/?method=x&level=x&period=x&show=x&sort=x", "/sectors?method=x&period=1999Q1",
            "/sector?cohort=10&view=ranking&method=x&period=1999Q1&by=x", "/enterprises/E1?view=movement&method=x&against=x&known=x",
            "/enterprises/E1?view=statement&period=x&against=1999Q1", "/alerts?status=x&severity=x",
        ];
        foreach (var address in addresses)
        {
            await tab.GoAsync(address);
            var bad = address.Split('?', '&').Where(option => option.EndsWith("=x", StringComparison.Ordinal) || option.Contains("1999"));
            await Expect(tab.Page.Locator(".notice > code")).ToHaveCountAsync(bad.Count());
            await Expect(tab.Page.Locator("main select").First).ToBeVisibleAsync();
            await Expect(tab.Page.Locator(".trouble")).ToHaveCountAsync(0);
        }

        await tab.GoAsync("/?method=x");
        await tab.Field("Період").SelectOptionAsync("2023Q4");
        await Expect(tab.Page.Locator(".notice > code")).ToHaveCountAsync(0);
        Assert.DoesNotContain("method", tab.Page.Url, StringComparison.Ordinal);
    }

    private static ILocator Row(Tab tab, string name) => tab.Page.Locator("tbody tr", new() { HasText = name });

    private static async Task KeepsChoicesAsync(ILocator link)
    {
        var query = HttpUtility.ParseQueryString((await link.GetAttributeAsync("href"))!.Split('?')[1]);
        Assert.Equal(("2024Q4", "bankruptcy_warning"), (query["period"], query["method"]));
    }

    private async Task<ApiClient> TenantAsync()
    {
        var admin = await web.NewTenantAsync();
        var fallen = Enumerable.Range(0, 60).Select(number => $"E{number:00}").ToList();
        var csv = Fixtures.Csv(
        [
            .. fallen.Select(code => (code, "2023Q4", Fixtures.Sound)),
            .. fallen.Select(code => (code, "2024Q4", Fixtures.Insolvent)),
            ("LATE", "2023Q4", Fixtures.Insolvent),
            ("GOOD", "2024Q4", Fixtures.Sound),
        ]);
        await admin.ImportAsync(csv.Replace("10.71", "IT & Telecom", StringComparison.Ordinal));
        var bare = Fixtures.Sound.Where(item => item.Key is "total_assets" or "current_assets" or "equity" or "current_liabilities");
        await admin.SubmitAsync("BARE", "2024Q4", bare.ToDictionary(), "IT & Telecom");
        await admin.PatchAsync("/enterprises/E00", new { group = "North" });
        await admin.PatchAsync("/enterprises/E01?wait=true", new { group = "North", closed = true });
        return admin;
    }
}
