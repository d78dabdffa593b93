using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests;

public sealed class RoleTests(WebFixture web)
{
    private const string Refused = "Your role may not do that.";

    [Fact]
    public async Task A_viewer_reads_and_changes_nothing()
    {
        var admin = await TenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"));
        await Expect(tab.Page.Locator(".top nav")).Not.ToContainTextAsync("Import");
        foreach (var address in new[] { "/import", "/import/statement", "/settings/people", "/settings/keys", "/tenants" })
        {
            await tab.GoAsync(address);
            await tab.ShowsAsync(Refused);
        }

        await tab.GoAsync("/enterprises/OWN?view=details");
        await tab.ShowsAsync("is shown without it: view=details");
        await Expect(tab.Button("Save")).ToHaveCountAsync(0);

        await tab.GoAsync($"/alerts/{await AlertOfAsync(admin, "OWN")}");
        await tab.ShowsAsync("Evidence");
        await Expect(tab.Button("Acknowledge")).ToHaveCountAsync(0);

        // Its form has no button to save, but Enter in a field may still send it.
        await tab.GoAsync("/alerts/rule?id=critical-state");
        await tab.TypeAsync("Name", "Renamed");
        await tab.Page.Locator("main form").EvaluateAsync("form => form.requestSubmit()");
        await tab.ShowsAsync(Refused);
        Assert.Equal("Critical state", (await admin.GetAsync("/rules/critical-state")).Text("name"));
    }

    [Fact]
    public async Task A_submitter_sees_and_files_for_its_own_enterprise_alone()
    {
        var admin = await TenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "submitter", "OWN"));
        await Expect(tab.Page.Locator("tbody th a")).ToHaveTextAsync(["OWN"]);
        await Expect(tab.Page.Locator(".tile.crisis b")).ToHaveTextAsync("1");
        (string Address, string Text)[] pages =
        [
            ("/enterprises/OTHER", "There is no such enterprise."),
                ($"/alerts/{await AlertOfAsync(admin, "OTHER")}", "There is no such alert."),
            ("/groups", Refused), ("/groups/any", Refused),
            ("/sectors", Refused), ("/sector?cohort=10", Refused), ("/accuracy", Refused), ("/settings/policy", Refused),
                ("/alerts/rules", Refused),
            ("/?show=all&search=OTHER", "No enterprise matches."),
                ($"/?tenant={(await web.NewTenantAsync()).Tenant}", "You do not belong"),
        ];
        foreach (var (address, text) in pages)
        {
            await tab.GoAsync(address);
            await tab.ShowsAsync(text);
        }

        await tab.GoAsync("/alerts");
        await tab.ShowsAsync("OWN");
        await Expect(tab.Main).Not.ToContainTextAsync("OTHER");

        await tab.GoAsync("/import/statement?enterprise=OWN&period=2024Q4");
        await tab.TypeAsync("Cash", "1,5,");
        await tab.Button("Submit").ClickAsync();
        await tab.ShowsAsync("Cash: “1,5,” is not a number.");
        await tab.TypeAsync("Cash", "9.5");
        await tab.TypeAsync("Inventories", "");
        await tab.Button("Submit").ClickAsync();
        await tab.ShowsAsync("Restated.");
        var statement = await admin.GetAsync("/enterprises/OWN/statements/2024Q4");
        Assert.Equal(
            (9.5, null, 12), (statement.Number("items.cash"), statement.At("items.inventories"), statement.Count("months.revenue")));

        await tab.GoAsync("/import/statement?enterprise=OTHER&period=2024Q4");
        await Expect(tab.Field("Total assets *")).ToBeEmptyAsync();
        foreach (var label in new[] { "Total assets *", "Current assets *", "Equity *", "Current liabilities *" })
            await tab.TypeAsync(label, "1");
        await tab.Button("Submit").ClickAsync();
        await tab.ShowsAsync("may not file for this enterprise");
    }

    [Fact]
    public async Task An_open_page_follows_a_change_of_role_and_empties_on_removal()
    {
        var admin = await TenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        var person = $"/people/{Assert.Single(await admin.ListAsync("/people")).Text("id")}";
        await tab.GoAsync("/alerts/subscriptions");
        await tab.Button("Subscribe").ClickAsync();
        await tab.ShowsAsync("Active · Alerts");
        await tab.Link("Portfolio").ClickAsync();
        await Expect(tab.Page.Locator("tbody th")).ToHaveCountAsync(2);

        await admin.PutAsync(person, new { role = "submitter", enterprises = new[] { "OWN" } });
        await Expect(tab.Page.Locator("tbody th a")).ToHaveTextAsync(["OWN"]);
        await admin.DeleteAsync(person);
        await tab.ShowsAsync("You do not belong to this tenant.");
        await Expect(tab.Main).Not.ToContainTextAsync("OWN");
        Assert.Equal("owner_gone", Assert.Single(await admin.ListAsync("/subscriptions")).Text("stopped"));
    }

    private static async Task<string> AlertOfAsync(ApiClient admin, string code) =>
        (await admin.ListAsync($"/alerts?rule=critical-state&enterprise={code}"))[0].Text("id");

    private async Task<ApiClient> TenantAsync()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("OWN", "2024Q4", Fixtures.Insolvent), ("OTHER", "2024Q4", Fixtures.Insolvent)));
        await admin.PostAsync("/scans?wait=true");
        return admin;
    }
}
