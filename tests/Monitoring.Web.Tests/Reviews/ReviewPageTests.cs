using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Web.Tests.Reviews;

public sealed class ReviewPageTests(WebFixture web)
{
    [Fact]
    public async Task In_Ukrainian_on_a_phone_a_rise_opens_into_its_contributors_and_enterprises()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Csv(
            ("FALLS", "2023Q4", Sound), ("FALLS", "2024Q4", Insolvent), ("STAYS", "2023Q4", Sound), ("STAYS", "2024Q4", Sound),
            ("LATE", "2023Q4", Insolvent)));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA", width: 390);
        await tab.GoAsync("/review");

        // 10,500 of 16,100, and then of 13,300.
        await Expect(tab.Page.Locator(".figure-link")).ToHaveTextAsync(["65%", "79%"]);
        await Expect(tab.Page.Locator(".coverage").Last).ToHaveTextAsync("подали: 2, не подали: 1");
        await Expect(tab.Page.GetByRole(AriaRole.Row, new() { Name = "LATE" })).ToContainTextAsync("Вибули");

        await tab.Field("Вибірка").SelectOptionAsync("true");
        await Expect(tab.Page.Locator(".figure-link")).ToHaveTextAsync(["0%", "79%"]);
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link("Завантажити для публікації").ClickAsync());
        Assert.Equal(("review-for-publication.xlsx", null), (download.SuggestedFilename, await download.FailureAsync()));

        await tab.Link("79%").ClickAsync();
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["FALLS"]);
        await tab.Field("Хто").SelectOptionAsync("");
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["FALLS", "STAYS"]);
    }
}
