using System.Text.Json.Nodes;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Enterprises;

public sealed class OfficialMethodTests(WebFixture web)
{
    private const string Forms = """
        edrpou,kved,year,1125,1155,1165,1195,1300,1400,1495,1510,1600,1695,2000,2050,2190,2250,2350,2355,2515
        123456,10.71,2023,200,20,100,500,1000,500,500,300,100,200,1500,1100,120,40,60,,30
        123456,10.71,2024,200,20,50,450,900,500,200,400,150,300,1200,1300,-250,50,,300,30
        """;

    private const string Policy = """
        {"methods": [{"id": "zmijewski", "name": "Gearing", "direction": "lower_is_better",
          "terms": [{"weight": 1, "ratio": "debt_to_equity", "max": 10, "negative_denominator": "worst"}],
          "grades": [{"id": "A", "level": "ok", "bound": 2}, {"id": "B", "level": "crisis"}]}]}
        """;

    [Theory]
    [InlineData("en-GB", 1366, "Probability of default, from", "within 60 days", "Equity multiplier", "2.750")]
    [InlineData("uk-UA", 390, "Імовірність дефолту, від", "протягом 60 днів", "Мультиплікатор", "2,750")]
    public async Task The_class_the_duties_the_split_and_an_own_methods_value_are_explained(
        string locale, int width, string range, string duty, string factor, string gearing)
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Forms);
        await admin.PutAsync("/policy?wait=true", new { version = 0, policy = JsonNode.Parse(Policy) });
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"), locale, width);

        await tab.GoAsync("/enterprises/00123456?view=method&method=nbu_351");
        await tab.ShowsAsync(range);
        await tab.Page.Locator("details.part summary").First.ClickAsync();
        await tab.ShowsAsync("(2090 − 2095) / 2250");

        await tab.GoAsync("/enterprises/00123456?view=method&method=capital_tests");
        await tab.ShowsAsync(duty);

        await tab.GoAsync("/enterprises/00123456?view=ratios");
        await Expect(tab.Main.Locator("table")).ToContainTextAsync(factor);

        await tab.GoAsync("/enterprises/00123456?view=method&method=zmijewski");
        await Expect(tab.Main.Locator("b.figure")).ToHaveTextAsync(gearing);
        await Expect(tab.Main.Locator("h2.unseen")).ToHaveTextAsync("Gearing");

        await tab.GoAsync("/?method=zmijewski");
        await Expect(tab.Main.Locator("td.num a")).ToHaveTextAsync(gearing);
    }
}
