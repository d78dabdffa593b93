using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Web.Tests.Portfolios;

public sealed class RatingPagesTests(WebFixture web)
{
    [Fact]
    public async Task The_portfolio_leads_with_the_greatest_debtor_and_follows_an_entered_exposure()
    {
        await using var tab = await web.OpenAsync(await NewAnalystAsync());
        var names = tab.Page.Locator("tbody th a");
        await Expect(names).ToHaveTextAsync(["GIANT", "SHELL", "GONE", "SOUND"]);
        await Expect(tab.Page.Locator(".urgent h3 a")).ToHaveTextAsync(["GIANT", "SHELL", "GONE"]);
        await tab.ShowsAsync("Liabilities exceed assets by ₴2.5 bn, and a loss of ₴4.5 bn a year widens the gap.");
        await Expect(tab.Page.Locator("tbody tr").First.GetByTitle("12,000,000,000\u00A0UAH")).ToHaveTextAsync("₴12 bn");
        await Expect(tab.Page.Locator("tbody th .badge")).ToHaveTextAsync(["Dormant", "Silent"]);

        await tab.Page.GetByText("Filter by money").ClickAsync();
        await tab.Field("Dormant").SelectOptionAsync("false");
        await Expect(names).ToHaveTextAsync(["GIANT", "GONE", "SOUND"]);
        await tab.Field("Amount").SelectOptionAsync("equity");
        await tab.TypeAsync("At least, UAH", "(3 000)");
        await tab.Button("Apply").ClickAsync();
        await Expect(names).ToHaveTextAsync(["GONE", "SOUND"]);
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("Equity ≥ −3,000 UAH");

        await tab.Link("SOUND").ClickAsync();
        await tab.ShowsAsync("Money at risk rests on its liabilities, ₴2.8 k");
        await tab.Link("Details").ClickAsync();
        await tab.TypeAsync("Exposure, UAH", "9 000 000 000 000");
        await tab.Button("Save").ClickAsync();
        await tab.ShowsAsync("Saved");
        await tab.Link("Portfolio").ClickAsync();
        await Expect(names).ToHaveTextAsync(["SOUND", "GIANT", "SHELL", "GONE"]);
    }

    [Fact]
    public async Task An_enterprise_gives_its_reasons_and_what_would_reach_the_next_grade_in_Ukrainian_on_a_phone()
    {
        await using var tab = await web.OpenAsync(await NewAnalystAsync(), "uk-UA", width: 390);
        await tab.Link("GIANT").ClickAsync();
        await Expect(tab.Page.Locator(".letter")).ToHaveTextAsync("G");
        await Expect(tab.Page.Locator(".reasons li")).ToHaveTextAsync(
        [
            "Зобов’язання перевищують активи на 2,5 млрд грн, а збиток 4,5 млрд грн на рік збільшує цей розрив.",
            "Збиток за дванадцять місяців становить 4,5 млрд грн, тобто 56,3% активів.",
            "Оборотним активам без запасів бракує 9,9 млрд грн, щоб покрити 10 млрд грн, які треба сплатити протягом року.",
        ]);

        await tab.GoAsync("/enterprises/GIANT?view=what-if");
        await tab.ShowsAsync("Що дасть оцінку F");
        await tab.ShowsAsync("Новий капітал");
    }

    private async Task<Credentials> NewAnalystAsync()
    {
        var admin = await web.NewTenantAsync();
        var giant = Insolvent.ToDictionary(item => item.Key, item => 1_000_000 * item.Value);
        var shell = Insolvent.ToDictionary(item => item.Key, item => 2 * item.Value).With(("revenue", 0));
        await admin.ImportAsync(
            Csv(("GIANT", "2024Q4", giant), ("SHELL", "2024Q4", shell), ("SOUND", "2024Q4", Sound), ("GONE", "2022Q4", Insolvent)));
        return await WebFixture.EnrolAsync(admin, "analyst");
    }
}
