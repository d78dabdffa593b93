using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Settings;

public sealed class SettingsPagesTests(WebFixture web)
{
    [Fact]
    public async Task A_secret_is_replaced_or_revoked_only_after_asking_and_then_leaves_the_screen()
    {
        var admin = await web.NewTenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        var secret = tab.Page.Locator(".notice code");
        await tab.GoAsync("/settings/people");
        await tab.TypeAsync("E-mail", "guest@example.com");
        await tab.Button("Invite").ClickAsync();
        var first = await secret.InnerTextAsync();

        await tab.Button("Invite").ClickAsync();
        await Expect(tab.Page.Locator(".rz-dialog")).ToContainTextAsync("The link that was made for guest@example.com stops working.");
        await tab.ConfirmAsync("Make a new link");
        await Expect(secret.Filter(new() { HasNotText = first })).ToBeVisibleAsync();
        await Expect(secret).ToHaveCountAsync(1);

        await tab.Button("Revoke").ClickAsync();
        await tab.ConfirmAsync("Go back");
        Assert.Single(await admin.ListAsync("/invitations"));
        await tab.Main.GetByText("Revoke").ClickAsync();
        await tab.ConfirmAsync("Revoke");
        await Expect(secret).ToHaveCountAsync(0);

        await tab.Link("API keys").ClickAsync();
        await tab.TypeAsync("What it is for", "Ledger");
        await tab.Button("Create").ClickAsync();
        await tab.ShowsAsync("The new key for “Ledger”");
        var key = Assert.Single(await admin.ListAsync("/keys"), key => key.Text("name") == "Ledger");
        await admin.DeleteAsync($"/keys/{key.Text("id")}");
        await Expect(secret).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_benchmark_says_what_it_gives_away_and_when_it_is_of_no_use()
    {
        var regulator = await web.NewTenantAsync();
        await regulator.ImportAsync(Fixtures.Panel(20, quarters: 1, sectors: 1));
        var file = await regulator.TextAsync("/benchmarks/export");
        await regulator.PostAsync("/benchmarks", file.Replace("\"10\"", "\"47\"", StringComparison.Ordinal));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(regulator, "analyst"));
        await tab.GoAsync("/settings/benchmarks");
        await tab.ShowsAsync("It covers none of your sectors");
        await tab.ShowsAsync("Its bounds and medians are members' exact ratios.");
    }
}
