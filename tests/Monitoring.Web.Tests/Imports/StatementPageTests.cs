using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Imports;

public sealed class StatementPageTests(WebFixture web)
{
    private const string Statement = "/enterprises/00123456/statements/2024Q4";

    private const string BalanceForm = """
        <?xml version="1.0" encoding="UTF-8"?>
        <DECLAR><DECLARHEAD><TIN>00123456</TIN><C_DOC>S01</C_DOC><C_DOC_SUB>001</C_DOC_SUB><PERIOD_MONTH>12</PERIOD_MONTH>
        <PERIOD_YEAR>2024</PERIOD_YEAR></DECLARHEAD><DECLARBODY><FIRM_KVED>10.71</FIRM_KVED><B1095>400</B1095><B1195>600</B1195>
        <B1300>1000</B1300><B1495>800</B1495><B1695>200</B1695><A1195>500</A1195><A1300>800</A1300></DECLARBODY></DECLAR>
        """;

    [Fact]
    public async Task A_statement_typed_in_thousands_survives_Enter_another_period_and_a_reload()
    {
        var admin = await web.NewTenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"), "uk-UA", width: 390);
        ILocator Named(string name) => tab.Page.Locator($"[name={name}]");

        await tab.GoAsync("/import/statement");
        await tab.TypeAsync("Код підприємства", "NEW");
        await Expect(tab.Page.Locator(".picker .note").First).Not.ToBeEmptyAsync();
        await tab.Button("Подати").ClickAsync();
        Assert.Equal("Заповніть це поле.", await Named("total_assets").EvaluateAsync<string>("field => field.validationMessage"));

        await Named("unit").SelectOptionAsync("1000");
        await Named("currency").FillAsync("грн");
        await Named("total_assets").FillAsync("10 000");
        await Named("current_assets").FillAsync("1.200");
        await Named("equity").FillAsync("(7 500)");
        await Named("current_liabilities").FillAsync("-");
        await Named("current_liabilities").PressAsync("Enter");
        await Expect(Named("short_term_debt")).ToBeFocusedAsync();
        await tab.Field("Період").SelectOptionAsync("2024Q3");
        await tab.Page.WaitForFunctionAsync("() => location.search.includes('period=2024Q3')");
        await Named("cash").FillAsync("55");

        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("Ще не збережено.");

        // This is what a long cut comes to: the server has let the page go, and draws it afresh.
        var oldForm = await tab.Page.WaitForSelectorAsync("form");
        await tab.Page.EvaluateAsync("async () => { await Blazor.pauseCircuit(); await Blazor.resumeCircuit(); }");
        await oldForm!.WaitForElementStateAsync(ElementState.Hidden);
        await tab.Button("Подати").ClickAsync();
        await Expect(tab.Page.Locator(".trouble")).ToContainTextAsync("«1.200» можна прочитати по-різному");
        Assert.Empty(await admin.ListAsync("/enterprises"));
        await Named("decimal").SelectOptionAsync("comma");
        await tab.Button("Подати").ClickAsync();
        await Expect(tab.Page.Locator(".done")).ToBeVisibleAsync();
        var stored = await admin.GetAsync("/enterprises/NEW/statements/2024Q3");
        string[] items = ["total_assets", "current_assets", "equity", "current_liabilities", "cash"];
        Assert.Equal([10_000_000, 1_200_000, -7_500_000, 0, 55_000], items.Select(item => stored.Number($"items.{item}")));

        await Named("cash").FillAsync("56");
        await Expect(tab.Page.Locator(".done")).ToBeHiddenAsync();
        await Named("cash").FillAsync("55");
        await tab.Field("Період").SelectOptionAsync("2024Q4");
        await Expect(Named("total_assets")).ToBeEmptyAsync();
        await Expect(Named("unit")).ToHaveValueAsync("1000");

        await tab.Page.EvaluateAsync("sessionStorage.clear()");
        await tab.GoAsync("/import/statement");
        await Expect(Named("unit")).ToHaveValueAsync("1000");
    }

    [Fact]
    public async Task A_correction_on_a_slow_link_keeps_the_comparatives_and_what_is_being_typed()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(BalanceForm);
        var filed = await admin.GetAsync(Statement);
        await using var tab = await web.OpenOverLinkAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.GoAsync("/import/statement?period=2024Q4");
        await tab.Field("Amounts are in").SelectOptionAsync("1000");
        await Expect(tab.Field("Enterprise's code")).ToBeEnabledAsync();

        tab.Network.Delay = TimeSpan.FromMilliseconds(200);
        await tab.TypeAsync("Enterprise's code", "123456");
        await tab.Field("Equity *").FillAsync("8 000");
        await tab.ShowsAsync("Its prior-period columns are kept.");
        await Expect(tab.Field("Equity *")).ToHaveValueAsync("8 000");
        tab.Network.Delay = TimeSpan.Zero;

        await tab.Button("Submit").ClickAsync();
        await tab.ShowsAsync("'Equity' is 8,000 thousand");
        await Expect(tab.Field("Equity *")).ToHaveAttributeAsync("aria-invalid", "true");

        await tab.TypeAsync("Equity *", "700");
        await tab.TypeAsync("Current liabilities *", "300");
        await tab.Button("Submit").ClickAsync();
        await tab.ShowsAsync("Restated.");
        var corrected = await admin.GetAsync(Statement);
        Assert.Equal((700_000, 1_000_000), (corrected.Number("items.equity"), corrected.Number("items.total_assets")));
        Assert.Equal(800_000, corrected.Number("comparatives.0.items.total_assets"));
        Assert.Equal(filed["comparatives"]!.ToJsonString(), corrected["comparatives"]!.ToJsonString());

        await tab.Field("Amounts are in").SelectOptionAsync("1");
        await tab.Button("Keep the digits").ClickAsync();
        await tab.Button("Submit").ClickAsync();
        await Expect(tab.Page.Locator(".rz-dialog")).ToContainTextAsync("Check the unit.");
    }
}
