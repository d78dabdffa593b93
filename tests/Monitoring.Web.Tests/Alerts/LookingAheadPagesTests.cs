using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Alerts;

public sealed class LookingAheadPagesTests(WebFixture web)
{
    [Fact]
    public async Task Rules_are_made_from_a_scenario_and_from_the_review_and_their_alerts_lead_back()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("MILL", "2023Q4", Fixtures.Sound), ("MILL", "2024Q4", Fixtures.Insolvent)));
        var analyst = await WebFixture.EnrolAsync(admin, "analyst");
        await using var tab = await web.OpenAsync(analyst);

        await tab.GoAsync("/scenarios?scenario=rate-rise&enterprise=MILL");
        await tab.Link("Warn me with a rule").ClickAsync();
        await tab.ShowsAsync("Quarters in a row");
        await Expect(tab.Field("Scenario")).ToHaveValueAsync("rate-rise");
        await tab.TypeAsync("Name", "Gap");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("“Rise in rates”: a funding gap within a year");

        await tab.GoAsync("/alerts/rule?kind=cell_share&section=C");
        await Expect(tab.Field("Section")).ToHaveValueAsync("c");
        await tab.TypeAsync("Name", "Rise");
        await tab.Field("The share").SelectOptionAsync("by");
        await tab.TypeAsync("Rise, % points", "10");
        await tab.Field("An alert for each").SelectOptionAsync("sector");
        await tab.Button("Try it on history").ClickAsync();
        await tab.ShowsAsync("10 Food · C Manufacturing");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("the share of liabilities at crisis rises by 10.0 percentage points in a year");

        await admin.PostAsync("/scans?wait=true");
        var raised = await admin.ListAsync("/alerts");
        var alerts = raised.ToDictionary(alert => alert.Text("rule_name"), alert => $"/alerts/{alert.Text("id")}");
        await tab.GoAsync(alerts["Gap"]);
        await tab.Link("Open the scenario").ClickAsync();
        await tab.ShowsAsync("Further interest");
        await tab.GoAsync(alerts["Rise"]);
        await tab.Link("Open the case").ClickAsync();
        await tab.ShowsAsync("Cell of the review");
        await tab.Link("Open the review").ClickAsync();
        await tab.ShowsAsync("Only:");

        await using var phone = await web.OpenAsync(analyst, "uk-UA", width: 390);
        await phone.GoAsync(alerts["Rise"]);
        await phone.ShowsAsync("Частка зобов’язань у кризі зросла на 100,0");
        await phone.GoAsync(alerts["Gap"]);
        await phone.ShowsAsync("Рік закінчується");
    }
}
