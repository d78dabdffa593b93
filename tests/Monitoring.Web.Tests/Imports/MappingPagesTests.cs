using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using SpreadCheetah;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Imports;

public sealed class MappingPagesTests(WebFixture web)
{
    /// <summary>The amounts are those of the first year, and grow by as much again in each of the next.</summary>
    private static readonly (string Name, (string Caption, int? Amount)[] Rows)[] Sheets =
    [
        ("Position",
        [
            ("Current assets", null), ("Flour and sugar", 150), ("Trade receivables", 250), ("Cash", 100), ("Total", 500),
            ("Everything we own", 1000), ("Owners' stake", 600),
            ("Non-current liabilities", null), ("Borrowings", 200), ("Total", 200),
            ("Current liabilities", null), ("Borrowings", 50), ("Trade payables", 150), ("Total", 200),
        ]),
        ("Trading",
        [
            ("Bread sold", 1000), ("Cakes sold", 550), ("Refunds", 50), ("Cost of sales", -900), ("Operating profit", 220),
            ("Finance costs", -20), ("Profit before tax", 200), ("Profit for the year", 160),
        ]),
        ("Cash",
            [("Profit before tax", 200), ("Depreciation", 40), ("Trade receivables", -30), ("Net cash from operating activities", 210)]),
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_companys_own_workbook_is_corrected_once_and_rated_and_the_next_one_needs_no_correction()
    {
        var admin = await web.NewTenantAsync();
        var analyst = await WebFixture.EnrolAsync(admin, "analyst");
        await using var tab = await web.OpenAsync(analyst);
        await UploadAsync(tab, await WorkbookAsync(firstYear: 2019));
        await tab.ShowsAsync("Which enterprise is this?");
        await tab.TypeAsync("Enterprise's code", "BAKERY");
        await tab.Field("Amounts are in").SelectOptionAsync("1000");
        await tab.TypeAsync("Currency", "UAH");
        await tab.Field("Flows cover").SelectOptionAsync("year");
        await Expect(RowOf(tab, "2023-06-30").First).ToContainTextAsync("BAKERY · Q2 2023 · 12 months · × 1,000 · UAH");
        await Expect(RowOf(tab, "Borrowings")).ToContainTextAsync(["Long-term debt", "Short-term debt"]);
        await Expect(tab.Button("Import")).ToBeDisabledAsync();

        (string Caption, string Item)[] meanings =
        [
            ("Everything we own", "total_assets"), ("Owners' stake", "equity"), ("Flour and sugar", "inventories"),
            ("Bread sold", "revenue"), ("Cakes sold", "revenue"), ("Refunds", "revenue"), ("Scratch", "skip"),
        ];
        foreach (var (caption, item) in meanings)
            await tab.Page.GetByLabel($"Meaning of “{caption}”").First.SelectOptionAsync(item);
        await tab.Page.GetByLabel("Subtract “Refunds”").CheckAsync();
        await Expect(RowOf(tab, "Refunds")).ToContainTextAsync("Revenue, subtracted");
        await Expect(tab.Page.Locator(".tiles > *").First).ToContainTextAsync("5");
        Assert.Empty((await admin.GetAsync("/mapping")).List("captions"));
        Assert.Empty(await tab.SeriousViolationsAsync());

        await tab.Button("Import").ClickAsync();
        await tab.Link("See the scores").ClickAsync();
        var assessment = await admin.AssessmentAsync("BAKERY", "2023Q2");
        Assert.Equal(5 * 1_500_000, (double)assessment["figures"]!["revenue"]!);
        await Expect(tab.Page.Locator("tbody tr", new() { HasText = "BAKERY" }).Locator(".badge").First)
            .ToContainTextAsync(assessment["methods"]!["rating"]!.Text("grade").ToUpperInvariant());

        await using var phone = await web.OpenAsync(analyst, "uk-UA", width: 390);
        await UploadAsync(phone, await WorkbookAsync(firstYear: 2020));
        await phone.ShowsAsync("Як прочитано файли");
        await phone.TypeAsync("Код підприємства", "BAKERY");
        await phone.Field("Потоки подано").SelectOptionAsync("year");
        await Expect(phone.Button("Імпортувати")).ToBeEnabledAsync();
        await Expect(phone.Main).Not.ToContainTextAsync("Не розпізнано");

        await tab.GoAsync("/import/mapping");
        await tab.Page.GetByLabel("Meaning of “Flour and sugar”").SelectOptionAsync("ignore");
        await tab.ShowsAsync("Flour and sugar → Not used");
        await tab.Button("Remove: Refunds").ClickAsync();
        await Expect(tab.Button("Remove: Refunds")).ToHaveCountAsync(0);
        var download = await tab.Page.APIRequest.GetAsync((await tab.Link("Download").GetAttributeAsync("href"))!);
        var file = Monitoring.Import.Mappings.MappingJson.Read(await download.BodyAsync()).Value!;
        Assert.Equal((5, "Flour and sugar"), (file.Captions.Count, Assert.Single(file.Captions, entry => entry.Ignore).Caption));
    }

    private static ILocator RowOf(Tab tab, string caption) =>
        tab.Page.Locator(".mapping tr", new() { Has = tab.Page.Locator("th", new() { HasText = caption }) }).Locator("td:nth-child(2)");

    private static async Task UploadAsync(Tab tab, byte[] workbook)
    {
        await tab.GoAsync("/import");
        await tab.Page.Locator(".drop[data-handled] input").SetInputFilesAsync(
            new FilePayload { Name = "accounts.xlsx", MimeType = "application/octet-stream", Buffer = workbook });
    }

    private static async Task<byte[]> WorkbookAsync(int firstYear)
    {
        using var file = new MemoryStream();
        await using var book = await Spreadsheet.CreateNewAsync(file, cancellationToken: Cancellation);
        var years = Enumerable.Range(firstYear, 5).ToList();
        foreach (var (name, rows) in Sheets)
        {
            await book.StartWorksheetAsync(name, token: Cancellation);
            await book.AddRowAsync([new DataCell("Sunrise Bakery, management accounts")], Cancellation);
            DataCell[] header = [new(""), .. years.Select(year => new DataCell(new DateTime(year, 6, 30))), new("Scratch")];
            await book.AddRowAsync(header, Cancellation);
            foreach (var (caption, amount) in rows)
            {
                DataCell[] cells = [new(caption), .. years.Select(year => new DataCell(amount * (year - 2018))), new(amount * 7)];
                await book.AddRowAsync(cells, Cancellation);
            }
        }

        await book.FinishAsync(Cancellation);
        return file.ToArray();
    }
}
