using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Rates;

public sealed class RatesPageTests(WebFixture web)
{
    private const string Statements = """
        enterprise,name,period,months,currency,total_assets,current_assets,equity,current_liabilities,revenue,net_profit
        HOME,Home Mill,2024Q4,12,UAH,9000,5000,4000,3000,20000,100
        ABROAD,Baltic Trade,2024Q4,12,EUR,1000,500,400,300,1000,10
        """;

    private const string Euros = "date,currency,rate\n2024-03-29,EUR,42\n2024-06-28,EUR,43\n2024-09-30,EUR,45\n2024-12-30,EUR,0\n";

    [Fact]
    public async Task A_missing_rate_leads_to_the_page_where_it_is_uploaded_typed_corrected_removed_and_fetched()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Statements);
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        await tab.GoAsync("/");
        await tab.ShowsAsync("for want of an exchange rate: ABROAD (EUR, Q4 2024)");
        await tab.Link("See the exchange rates").ClickAsync();
        await tab.ShowsAsync("Rates of EUR are missing");
        var quarter = tab.Page.Locator("tr", new() { HasText = "Q4 2024" }).First;
        await Expect(quarter).ToContainTextAsync("Baltic Trade");

        await Expect(tab.Page.Locator(".drop[data-handled]")).ToBeVisibleAsync();
        await tab.Page.SetInputFilesAsync(
            "input[type=file]", new FilePayload { Name = "rates.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(Euros) });
        await tab.ShowsAsync("Recorded: 3. Corrected: 0. Unchanged: 0. Refused: 1.");
        await tab.ShowsAsync("A rate must be above 0.");

        await tab.TypeAsync("Currency", "eur");
        await tab.TypeAsync("Date", "2024-12-30");
        await tab.TypeAsync("Rate, UAH", "440");
        await tab.Button("Save the rate").ClickAsync();
        await tab.ShowsAsync("Check the decimal mark");

        await quarter.GetByRole(AriaRole.Link).First.ClickAsync();
        await tab.Button("Correct").ClickAsync();
        await tab.TypeAsync("Rate, UAH", "44");
        await tab.Button("Save the rate").ClickAsync();
        await Expect(quarter).ToContainTextAsync("43.5000");
        await tab.ShowsAsync("Every statement in a foreign currency has its rates.");
        await tab.ShowsAsync("The rate of EUR on 30 Dec 2024 was set to 44.");

        await tab.Field("Source of rates").SelectOptionAsync("nbu");
        await tab.Button("Save").ClickAsync();
        await tab.Button("Fetch now").ClickAsync();
        await tab.ShowsAsync("The source answered with no rates.");

        await tab.Button("Remove").ClickAsync();
        await tab.ConfirmAsync("Remove");
        await Expect(quarter).ToContainTextAsync("No rate");

        await using var phone = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "uk-UA", width: 390);
        await phone.GoAsync("/enterprises/ABROAD");
        await phone.ShowsAsync("Немає курсу EUR");
        await phone.Link("Переглянути курси валют").ClickAsync();
        await phone.ShowsAsync("Джерело відповіло без курсів.");
        await Expect(phone.Page.Locator("main input")).ToHaveCountAsync(0);
    }
}
