using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Enterprises;

public sealed class FlagPagesTests(WebFixture web)
{
    [Fact]
    public async Task An_analyst_finds_a_flag_from_the_portfolio_accepts_it_takes_that_back_and_makes_a_rule()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("FINE", "2024Q4", Fixtures.Sound);
        await admin.SubmitAsync("ODD", "2024Q4", Fixtures.Sound.With(("operating_profit", 13_000)));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));

        await tab.GoAsync("/");
        await tab.ShowsAsync("flagged statements: 1");
        await tab.Link("Enterprises whose scores rest on flagged statements: 1.").ClickAsync();
        await Expect(tab.Main.Locator("tbody tr")).ToHaveCountAsync(1);
        await tab.Link("Flagged").ClickAsync();
        await tab.ShowsAsync("'Operating profit' is 13,000, more than 'Revenue', which is 12,000.");
        await tab.TypeAsync("Why the figures are right", "It sold a licence.");
        await tab.Button("Accept").ClickAsync();
        await tab.ShowsAsync("It sold a licence.");
        Assert.Empty(await admin.ListAsync("/flags"));

        await tab.Button("Take back").ClickAsync();
        await Expect(tab.Button("Accept")).ToBeVisibleAsync();
        await tab.Link("History").ClickAsync();
        await tab.ShowsAsync("Acceptance of a flag taken back");
        await tab.Link("Summary").ClickAsync();
        await tab.ShowsAsync("These scores rest on flagged statements.");

        await tab.GoAsync("/alerts/rules");
        await tab.Link("New rule").ClickAsync();
        await tab.TypeAsync("Name", "Odd income");
        await tab.Field("Kind").SelectOptionAsync("Flag");
        await tab.Field("Flag").SelectOptionAsync("income-mismatch");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("An open flag: the income statement does not add up");
    }

    [Fact]
    public async Task In_Ukrainian_an_alert_says_that_a_flagged_restatement_ended_it()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("BAD", "2024Q4", Fixtures.Insolvent);
        await admin.PostAsync("/scans?wait=true");
        var alert = Assert.Single(await admin.ListAsync("/alerts?rule=rating-crisis"));
        await admin.SubmitAsync("BAD", "2024Q4", Fixtures.Sound.With(("cash", 9000)));
        await admin.PostAsync("/scans?wait=true");
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "submitter", "BAD"), "uk-UA", width: 390);

        await tab.GoAsync($"/alerts/{alert.Text("id")}");
        await tab.ShowsAsync("Завершення спирається на звіти із застереженнями.");
        await tab.Link("Переглянути застереження").ClickAsync();

        await Expect(tab.Main.Locator(".flag")).ToHaveCountAsync(2);
        await tab.ShowsAsync("завершило сповіщення «Кризовий рейтинг»");
        await Expect(tab.Button("Зняти застереження")).ToHaveCountAsync(0);
        Assert.Empty(await tab.SeriousViolationsAsync());

        await tab.GoAsync("/flags?kind=favourable-restatement");
        await Expect(tab.Main.Locator("tbody tr")).ToHaveCountAsync(1);
    }
}
