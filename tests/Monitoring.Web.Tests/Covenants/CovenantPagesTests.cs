using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static Monitoring.Service.Tests.Support.CovenantClient;

namespace Monitoring.Web.Tests.Covenants;

public sealed class CovenantPagesTests(WebFixture web)
{
    [Fact]
    public async Task An_analyst_adds_a_covenant_sees_its_breach_waives_it_and_exports_the_compliance_table()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q1", WithEbitda(150));
        await admin.SubmitAsync("MILL", "2024Q2", WithEbitda(-10));
        await admin.SubmitAsync("MILL", "2024Q3", WithEbitda(100));
        await admin.SubmitAsync("MILL", "2024Q4", WithEbitda(75));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));

        await tab.GoAsync("/enterprises/MILL");
        await tab.Link("Add a covenant").ClickAsync();
        await tab.TypeAsync("Facility", "Term loan");
        await tab.TypeAsync("Lender", "Oschad");
        await tab.TypeAsync("Bound", "3.5");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("EBITDA is ₴10.7 too low.");
        await Expect(tab.Main.Locator("[role=img]")).ToHaveAttributeAsync("aria-label", new Regex(@"Q3\s2024: 14.3%, near its bound"));

        await tab.TypeAsync("Reason", "Agreed in March");
        await tab.Button("Record a waiver").ClickAsync();
        await tab.ShowsAsync("Waived for Q4 2024: Agreed in March");
        await Expect(tab.Main.Locator(".verdict")).ToContainTextAsync("Waived");
        Assert.Empty(await tab.SeriousViolationsAsync());

        await tab.Link("All covenants").ClickAsync();
        await tab.Link("Compliance table").ClickAsync();
        await tab.ShowsAsync("In compliance, with waived breaches: 1.");
        await tab.Field("Period").SelectOptionAsync("2024Q2");
        await tab.ShowsAsync("Not in compliance. Breached: 1 of 1.");
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link("Export").ClickAsync());
        Assert.Equal("compliance-2024Q2.xlsx", download.SuggestedFilename);

        await tab.GoAsync("/alerts/rule?id=covenant-breach");
        await Expect(tab.Field("Watches")).ToHaveValueAsync("Both");
        await tab.Field("Status").SelectOptionAsync("Near");
        await tab.Button("Try it on history").ClickAsync();
        await tab.ShowsAsync("Term loan (Oschad): Net debt to EBITDA is 3.000 in Q3 2024, and must be ≤ 3.5. The headroom is 14.3%.");

        await tab.GoAsync("/covenants");
        await tab.Link("Term loan (Oschad)").ClickAsync();
        await tab.Link("Change").ClickAsync();
        await tab.TypeAsync("Bound", "5");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("Changed to: Term loan (Oschad) · Net debt to EBITDA ≤ 5");
        await tab.Button("Remove").ClickAsync();
        await tab.ConfirmAsync("Remove");
        await tab.ShowsAsync("This covenant has been removed.");
    }

    [Fact]
    public async Task In_Ukrainian_on_a_phone_a_groups_alert_leads_to_its_covenant_and_a_submitter_sees_neither()
    {
        var admin = await web.NewTenantAsync();
        await admin.FileInGroupAsync("P", "2024Q4", WithEbitda(100));
        await admin.FileInGroupAsync("S", "2024Q4", WithEbitda(50));
        var path = await admin.AddLeverageAsync(group: "agro");
        await admin.AddCovenantAsync(new { enterprise = "P", name = "Overdraft", measure = "net_profit", min = 0 });
        await admin.PostAsync("/scans?wait=true");
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA", width: 390);

        await tab.GoAsync("/alerts?group=agro");
        await Expect(tab.Link("Група agro")).ToHaveAttributeAsync("href", new Regex(@"^/groups/agro\?"));
        await tab.Link("Ковенант порушено").ClickAsync();
        await tab.ShowsAsync("Запас: −14,3%. EBITDA: бракує 21,4 грн.");
        await tab.Link("Відкрити ковенант").ClickAsync();
        await tab.ShowsAsync("Кредитор не надавав звільнень.");
        await tab.GoAsync("/covenants");
        await tab.ShowsAsync("Overdraft");

        await using var submitter = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "submitter", "P"));
        await submitter.GoAsync("/covenants");
        await submitter.ShowsAsync("Overdraft");
        await Expect(submitter.Main).Not.ToContainTextAsync("Oschad");
        await submitter.GoAsync(path);
        await submitter.ShowsAsync("There is no such covenant.");
    }
}
