using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Shell;

public sealed class ConnectionTests(WebFixture web)
{
    [Fact]
    public async Task What_is_typed_before_and_during_a_cut_is_stored_as_it_is_shown()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Sound);
        await using var tab = await web.OpenOverLinkAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/import/statement?enterprise=A&period=2024Q4");
        await tab.TypeAsync("Name", "Before the cut");

        tab.Network.GoSilent();
        await tab.TypeAsync("Net profit", "111");
        await tab.CutAsync();
        await tab.TypeAsync("Revenue", "22 222");
        await tab.Field("Results cover").SelectOptionAsync("9");
        await tab.Button("Submit").ClickAsync();
        await tab.ReconnectAsync();
        Assert.Equal(2500, (await admin.GetAsync("/enterprises/A/statements/2024Q4")).Number("items.net_profit"));

        tab.Network.Delay = TimeSpan.FromMilliseconds(200);
        await tab.Field("Depreciation").FillAsync("33");
        await tab.Button("Submit").ClickAsync();
        await tab.ShowsAsync("Restated.");
        var stored = await admin.GetAsync("/enterprises/A/statements/2024Q4");
        Assert.Equal(("Before the cut", 9), (stored.Text("name"), stored.Count("months.revenue")));
        Assert.Equal(
            (111, 22_222, 33), (stored.Number("items.net_profit"), stored.Number("items.revenue"), stored.Number("items.depreciation")));
        await Expect(tab.Field("Net profit")).ToHaveValueAsync("111");
    }

    [Fact]
    public async Task A_box_that_is_ticked_during_a_cut_is_ticked_once_on_any_form()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Fixtures.Sound);
        await using var tab = await web.OpenOverLinkAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/enterprises/A?view=details");
        await Expect(tab.Button("Save")).ToBeVisibleAsync();

        tab.Network.GoSilent();
        await tab.Page.GetByLabel("A peer:").CheckAsync();
        await tab.CutAsync();
        await tab.Page.GetByLabel("Closed:").CheckAsync();
        await tab.Page.GetByLabel("Closed:").UncheckAsync();
        await tab.ReconnectAsync();
        await tab.Button("Save").ClickAsync();
        await tab.ConfirmAsync("Save");

        await tab.ShowsAsync("Saved.");
        var stored = await admin.GetAsync("/enterprises/A");
        Assert.Equal((true, false), ((bool)stored["peer"]!, (bool)stored["closed"]!));
    }
}
