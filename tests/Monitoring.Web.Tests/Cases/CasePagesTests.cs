using System.IO.Compression;
using System.Xml.Linq;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Cases;

public sealed class CasePagesTests(WebFixture web)
{
    [Fact]
    public async Task An_analyst_takes_all_that_match_works_on_one_and_is_told_of_a_colleagues_edit()
    {
        var admin = await TenantAsync(enterprises: 27);
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/cases?view=unassigned");
        var rows = tab.Main.Locator("tbody tr");
        await Expect(rows.First).ToContainTextAsync("E26");

        await tab.TypeAsync("At risk, at least", "plenty");
        await tab.ShowsAsync("“plenty” is not a number");
        await tab.TypeAsync("At risk, at least", "9 000 000");
        await tab.ShowsAsync("There are no such cases");
        await tab.TypeAsync("At risk, at least", "");

        await tab.Page.GetByLabel("Select this page").CheckAsync();
        await tab.Button("Select all 27 that match").ClickAsync();
        await tab.Button("Assign").ClickAsync();
        await tab.Button("Apply").ClickAsync();
        await tab.ConfirmAsync("Assign");
        await tab.ShowsAsync("Changed: 27.");

        // No enterprise is left unassigned, so the list turns to the sector's case.
        await Expect(rows).ToContainTextAsync(["Sector in crisis"]);
        await Expect(tab.Page.Locator("header a[href^='/cases']")).ToContainTextAsync("27");

        await tab.Main.Locator(".tile", new() { HasText = "Mine" }).ClickAsync();
        await tab.Page.GetByLabel("E25").CheckAsync();
        await tab.Button("Set a due date").ClickAsync();
        await tab.TypeAsync("Due date, or empty for none", "2020-01-31");
        await tab.Button("Apply").ClickAsync();
        await tab.ShowsAsync("Changed: 1.");
        await tab.Main.Locator(".tile", new() { HasText = "Overdue" }).ClickAsync();
        await Expect(rows).ToHaveCountAsync(1);
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link("Export").ClickAsync());
        Assert.Equal(["E25"], EnterprisesIn(await download.PathAsync()));

        await tab.Link("E25").ClickAsync();
        await tab.TypeAsync("Comment", "<b>Asked</b> for a plan");
        await tab.Button("Add a comment").ClickAsync();
        await Expect(tab.Main.Locator(".comment")).ToHaveTextAsync("<b>Asked</b> for a plan");
        await Expect(tab.Field("Comment")).ToHaveValueAsync("");

        await tab.Button("Close").ClickAsync();
        await tab.Field("Outcome").SelectOptionAsync("RiskAccepted");
        await admin.PatchAsync(new Uri(tab.Page.Url).AbsolutePath, new { due = "2099-01-01" });
        await tab.Button("Apply").ClickAsync();
        await tab.ShowsAsync("has changed the case of 'E25' meanwhile");
        await tab.Button("Apply").ClickAsync();
        await Expect(tab.Button("Reopen")).ToBeVisibleAsync();
        await tab.ShowsAsync("The case is closed: risk accepted");

        await tab.Link("Critical state").ClickAsync();
        await tab.Link("Open the case").ClickAsync();
        await tab.ShowsAsync("The case was closed: risk accepted.");
        await tab.GoAsync("/enterprises/E25?view=history");
        await tab.ShowsAsync("Comment on the case");
    }

    [Fact]
    public async Task A_viewer_can_change_nothing_and_a_submitter_is_shown_no_case()
    {
        var admin = await TenantAsync(enterprises: 1);
        var found = Assert.Single(await admin.ListAsync("/cases"));
        var path = $"/cases/{found.Text("id")}";
        await admin.PostAsync($"{path}/comments", new { text = "Internal" });

        await using var viewer = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA", width: 390);
        await viewer.GoAsync(path);
        await viewer.ShowsAsync("Справу відкрито.");
        await viewer.ShowsAsync("Internal");
        await Expect(viewer.Main.Locator("button, textarea")).ToHaveCountAsync(0);

        await using var submitter = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "submitter", "E00"));
        foreach (var address in (string[])[path, $"/alerts/{found.Text("alerts.0.id")}", "/enterprises/E00?view=history"])
        {
            await submitter.GoAsync(address);
            await Expect(submitter.Page.Locator("a[href^='/cases']")).ToHaveCountAsync(0);
            await Expect(submitter.Main).Not.ToContainTextAsync("Internal");
        }
        Assert.Equal(403, (await submitter.Page.APIRequest.GetAsync($"/downloads/cases.xlsx?tenant={admin.Tenant}")).Status);
    }

    private static IEnumerable<string> EnterprisesIn(string workbook)
    {
        using var zip = ZipFile.OpenRead(workbook);
        using var sheet = zip.GetEntry("xl/worksheets/sheet1.xml")!.Open();
        var rows = XDocument.Load(sheet).Descendants().Where(element => element.Name.LocalName == "row");
        return rows.Skip(1).Select(row => row.Elements().First().Value);
    }

    /// <summary>Each enterprise is insolvent, and larger than the one before.</summary>
    private async Task<ApiClient> TenantAsync(int enterprises)
    {
        var admin = await web.NewTenantAsync();
        var statements = Enumerable.Range(0, enterprises)
            .Select(number => ($"E{number:00}", "2024Q4", Fixtures.InsolventTimes(number + 1)));
        await admin.ImportAsync(Fixtures.Csv(statements));
        await admin.PostAsync("/scans?wait=true");
        return admin;
    }
}
