using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Controls;

public sealed class PickerTests(WebFixture web)
{
    [Fact]
    public async Task Enterprises_are_chosen_by_name_or_by_a_code_without_its_zeros()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("00131050", "2024Q4", Fixtures.Sound), ("B", "2024Q4", Fixtures.Sound)));
        await admin.PatchAsync("/enterprises/B", new { name = "Café Nord" });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        await tab.GoAsync("/settings/keys");
        await tab.TypeAsync("What it is for", "Filing");
        await tab.Field("Role").SelectOptionAsync("submitter");
        await tab.Field("Enterprises").FillAsync("cafe");
        await Expect(tab.Page.Locator("datalist option")).ToHaveCountAsync(1);
        await Expect(tab.Page.Locator("datalist option")).ToHaveAttributeAsync("value", "B");

        await tab.Field("Enterprises").FillAsync("cafe nord");
        await tab.Field("Enterprises").PressAsync("Enter");
        await tab.ShowsAsync("B Café Nord");
        await Expect(tab.Field("Enterprises")).ToHaveValueAsync("");
        await tab.TypeAsync("Enterprises", "LATER, GONE");
        await tab.ShowsAsync("LATER This is a new enterprise.");
        await tab.Button("Remove: GONE").ClickAsync();
        await Expect(tab.Button("Remove: GONE")).ToHaveCountAsync(0);
        Assert.Empty(await tab.SeriousViolationsAsync());

        // The button is pressed straight from the field, so the entry is read while the form is already being sent.
        await tab.Field("Enterprises").FillAsync("131050");
        await tab.Button("Create").ClickAsync();
        await tab.ShowsAsync("The new key");
        var key = Assert.Single(await admin.ListAsync("/keys"), key => key.Text("name") == "Filing");
        Assert.Equal(["B", "LATER", "00131050"], key.List("enterprises").Select(code => (string?)code));

        await tab.GoAsync("/accuracy/failures");
        await tab.TypeAsync("Enterprise's code", "13105");
        await tab.ShowsAsync("Nothing matches.");
        await tab.TypeAsync("Enterprise's code", "131050");
        await Expect(tab.Field("Enterprise's code")).ToHaveValueAsync("00131050");
        await tab.TypeAsync("Enterprise's code", "0131050");
        await Expect(tab.Field("Enterprise's code")).ToHaveValueAsync("00131050");

        await tab.GoAsync("/accuracy/model");
        await tab.TypeAsync("Base rate of failure, %", "150%");
        await tab.Button("Fit").ClickAsync();
        await Expect(tab.Page.Locator(".trouble")).ToContainTextAsync("Base rate of failure, %: must be from 0.01% to");
    }

    [Fact]
    public async Task A_new_group_is_called_new_and_a_sector_keeps_its_capitals()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Sound, sector: "IT & Telecom");
        await admin.SubmitAsync("B", "2024Q4", Fixtures.Sound);
        await admin.PatchAsync("/enterprises/A?wait=true", new { group = "Logistics" });
        await admin.PostAsync("/mutes", new { cohort = "it & telecom", reason = "Audit", until = DateTimeOffset.UtcNow.AddDays(30) });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/alerts/mutes");
        await Expect(tab.Page.Locator("tbody")).ToContainTextAsync("IT & Telecom");

        await tab.GoAsync("/enterprises/B?view=details");
        await tab.TypeAsync("Group", "Retail");
        await tab.ShowsAsync("This is a new group.");
        await tab.Field("Group").FillAsync("logistics");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("Saved.");
        Assert.Equal("Logistics", (await admin.GetAsync("/enterprises/B")).Text("group"));
    }
}
