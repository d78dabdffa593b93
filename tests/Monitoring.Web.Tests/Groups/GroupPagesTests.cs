using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Web.Tests.Groups;

public sealed class GroupPagesTests(WebFixture web)
{
    private const string Name = "Агро/Схід 100%";

    private static readonly string Path = $"/groups/{Uri.EscapeDataString(Name)}";

    [Fact]
    public async Task An_analyst_sets_an_owner_enters_eliminations_and_opens_an_amount()
    {
        var admin = await HoldingAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/enterprises/S");
        await tab.Link(Name).ClickAsync();
        await tab.ShowsAsync("Very strong");
        await tab.ShowsAsync("Unknown for Mill, Silo: Depreciation.");

        await tab.Page.GetByLabel("Edit the ownership of Silo").ClickAsync();
        await tab.Field("Owner from the start").SelectOptionAsync("P");
        await tab.TypeAsync("Stake, %", "180");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("at most 100%");
        await tab.TypeAsync("Stake, %", "80");
        await tab.Button("Save").ClickAsync();
        await Expect(tab.Main.Locator("tr.chosen")).ToContainTextAsync("80%");
        await tab.ShowsAsync("Saved.");

        await tab.Link("Eliminations").ClickAsync();
        var table = new FilePayload { Name = "e.csv", MimeType = "text/csv", Buffer = "kind,from,to,amount\ntrade,P,S,9000"u8.ToArray() };
        await tab.Main.Locator("input[type=file]").SetInputFilesAsync(table);
        await tab.ShowsAsync("which is only 1,500");
        await tab.Page.GetByLabel("Trade debt, Mill → Silo").FillAsync("900");
        await tab.Field("Kind").SelectOptionAsync("Sales");
        await tab.Field("Seller").SelectOptionAsync("P");
        await tab.Field("Buyer").SelectOptionAsync("S");
        await tab.TypeAsync("Amount, UAH", "2 000");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("Saved.");
        Assert.Equal([900, 2000], (await admin.GetAsync($"{Path}/eliminations/2024Q4")).List("entries").Select(row => row.Count("amount")));
        Assert.Empty(await tab.SeriousViolationsAsync());

        await tab.Link("Consolidated statement").ClickAsync();
        await tab.Main.Locator(".opener", new() { HasText = "Revenue" }).ClickAsync();
        await Expect(tab.Main.Locator("tr.inner")).ToContainTextAsync(["12,000", "12,000", "−2,000"]);
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link("Worksheet (XLSX)").ClickAsync());
        Assert.Equal("worksheet-2024Q4.xlsx", download.SuggestedFilename);

        await tab.Link("Eliminations").ClickAsync();
        await tab.Button("Remove").First.ClickAsync();
        await tab.ShowsAsync("Not saved yet.");
        await admin.PutAsync($"{Path}/eliminations/2024Q4?wait=true", new { entries = Array.Empty<object>() });
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("has changed this since you read it");
        await tab.Button("Discard changes").ClickAsync();
        await tab.ShowsAsync("There are no eliminations for this quarter.");

        await tab.Link("History").ClickAsync();
        await tab.Main.Locator("summary").First.ClickAsync();
        await tab.Link("As known just before").ClickAsync();
        await tab.ShowsAsync("₴22");
        Assert.Empty(await tab.SeriousViolationsAsync());
    }

    [Fact]
    public async Task A_viewer_on_a_phone_is_told_in_Ukrainian_who_is_missing_and_can_change_nothing()
    {
        var admin = await HoldingAsync();
        await FileAsync(admin, "P", "Mill", "2025Q1");
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA", width: 390);
        await tab.GoAsync("/groups");
        await tab.Main.GetByText("не подали звіт 1 з 2").ClickAsync();
        await tab.ShowsAsync("«S» не має звіту");
        await Expect(tab.Link("Змінити")).ToHaveCountAsync(0);

        await tab.Link("Елімінації").ClickAsync();
        await tab.ShowsAsync("За цей квартал елімінацій немає.");
        await Expect(tab.Button("Зберегти")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_phone_shows_a_flagged_group_with_whole_amounts_and_leads_to_the_filing_that_is_missing()
    {
        var admin = await HoldingAsync();
        await admin.PutAsync(
            "/enterprises/S/statements/2024Q4?wait=true", new { months = 12, unit = 10_000, items = Sound.With(("cash", -5)) });
        await FileAsync(admin, "P", "Mill", "2025Q1");
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA", width: 390);
        await tab.GoAsync("/groups");
        await tab.Main.Locator("a.badge.watch").ClickAsync();

        var amounts = tab.Main.Locator(".scroll:has(.amount-table)");
        await Expect(amounts).ToContainTextAsync("%");
        Assert.False(await amounts.EvaluateAsync<bool>("box => box.scrollWidth > box.clientWidth"));

        await tab.Main.GetByText("не подали звіт 1 з 2").ClickAsync();
        await tab.Link("Переглянути стан подання").ClickAsync();
        await Expect(tab.Main.Locator("tbody th")).ToContainTextAsync(["Silo"]);
        Assert.Contains("/filings?period=2025Q1", tab.Page.Url);
    }

    private static async Task FileAsync(ApiClient admin, string code, string name, string period) =>
        await admin.PutAsync($"/enterprises/{code}/statements/{period}?wait=true", new { months = 12, name, group = Name, items = Sound });

    private async Task<ApiClient> HoldingAsync()
    {
        var admin = await web.NewTenantAsync();
        foreach (var period in new[] { "2023Q4", "2024Q4" })
            await Task.WhenAll(FileAsync(admin, "P", "Mill", period), FileAsync(admin, "S", "Silo", period));
        return admin;
    }
}
