using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Monitoring.Analysis;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests;

/// <summary>The walk of docs/quarter.md: a finance director and a subsidiary's accountant close one quarter of the group Grain.</summary>
public sealed partial class QuarterTests(WebFixture web)
{
    private const string Statements = """
        enterprise,name,group,currency,period,months,total_assets,current_assets,equity,current_liabilities,revenue,cost_of_sales,net_profit
        MILL,Dnipro Mill,Grain,UAH,2023Q4,12,90000,50000,50000,30000,100000,70000,9000
        MILL,Dnipro Mill,Grain,UAH,2024Q4,12,90000,40000,52000,30000,110000,80000,4000
        TRADE,Baltic Trade,Grain,EUR,2023Q4,12,1000,500,500,250,2000,1500,50
        """;

    private static readonly Dictionary<string, string> Typed = new()
    {
        ["total_assets"] = "1000",
        ["current_assets"] = "500",
        ["equity"] = "550",
        ["current_liabilities"] = "250",
        ["revenue"] = "2100",
        ["cost_of_sales"] = "1600",
    };

    [Fact]
    public async Task A_quarter_goes_from_the_reminder_to_the_board_pack()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Statements);
        await admin.PatchAsync("/enterprises/TRADE?wait=true", new { owner = "MILL", stake = 0.8 });
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 60, frequency = "yearly" });
        await admin.PutAsync("/filing-settings", new { approval = true, approval_mail = false });
        await admin.PostAsync("/covenants", new { group = "Grain", name = "Revolver", measure = "current_ratio", min = 1.35 });
        var accountant = await WebFixture.EnrolAsync(admin, "submitter", "TRADE");
        await using var director = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        await using var submitter = await web.OpenAsync(accountant);
        var chair = WebFixture.NewEmail();

        var form = await RemindAsync(director, accountant);
        await FileAndApproveAsync(director, submitter, form);
        await ImportRatesAsync(director);
        await EliminateAsync(director);
        await SetRecipientsAsync(director, chair);
        await LockAsync(director);
        await ReadPackAsync(director, chair);

        await submitter.GoAsync("/groups/Grain?view=pack");
        await submitter.ShowsAsync("Your role may not do that.");
    }

    private static async Task FileAndApproveAsync(Tab director, Tab submitter, string form)
    {
        await submitter.GoAsync(form);
        foreach (var (item, amount) in Typed)
            await submitter.Page.Locator($"[name={item}]").FillAsync(amount);
        await submitter.Field("Results cover").SelectOptionAsync("12");
        await submitter.Button("Submit").ClickAsync();

        await director.Link("Review").ClickAsync();
        await director.TypeAsync("Comment for the submitter", "Net profit is missing.");
        await director.Button("Return with the comment").ClickAsync();
        await director.ShowsAsync("Returned for correction.");

        await submitter.ShowsAsync("Net profit is missing.");
        await Expect(submitter.Main).Not.ToContainTextAsync("Dnipro Mill");
        await submitter.Page.Locator("[name=net_profit]").FillAsync("50");
        await submitter.Button("Submit").ClickAsync();

        await director.GoAsync("/filings?period=2024Q4");
        await director.Link("Review").ClickAsync();
        await director.Button("Approve").ClickAsync();
        await director.ShowsAsync("now reflect it.");
    }

    private static async Task ImportRatesAsync(Tab director)
    {
        await director.GoAsync("/groups/Grain?period=2024Q4");
        await director.ShowsAsync("no closing rate");
        await director.Main.GetByRole(AriaRole.Link, new() { Name = "Exchange rates" }).First.ClickAsync();

        var days = Enumerable.Range(0, 8).Select(offset => (new Quarter(2023, 1) + offset).LastDay);
        var rates = string.Join('\n', ["date,currency,rate", .. days.Select(day => $"{day:O},EUR,40")]);
        await Expect(director.Page.Locator(".drop[data-handled]")).ToBeVisibleAsync();
        await director.Page.SetInputFilesAsync(
            "input[type=file]", new FilePayload { Name = "rates.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(rates) });
        await director.ShowsAsync("Every statement in a foreign currency has its rates.");
    }

    private static async Task EliminateAsync(Tab director)
    {
        await director.GoAsync("/groups/Grain?period=2024Q4");
        await director.Link("Eliminations").ClickAsync();
        await director.Field("Kind").SelectOptionAsync("Sales");
        await director.Field("Seller").SelectOptionAsync("MILL");
        await director.Field("Buyer").SelectOptionAsync("TRADE");
        await director.TypeAsync("Amount, UAH", "14000");
        await director.Button("Save").ClickAsync();
        await director.ShowsAsync("Saved.");

        // Revenue is 110,000 + 2,100 × 40 − 14,000, and the current ratio is 60,000 / 40,000.
        await director.Link("Summary").ClickAsync();
        await director.ShowsAsync("₴180 k");
        await Expect(director.Main.Locator("tr", new() { HasText = "Revolver" })).ToContainTextAsync("Near its bound");
    }

    private static async Task SetRecipientsAsync(Tab director, string chair)
    {
        await director.Link("Board pack").ClickAsync();
        await director.TypeAsync("Recipients, with commas between them", $"{chair}, the auditor");
        await director.Button("Save recipients").ClickAsync();
        await director.ShowsAsync("'the' is not an e-mail address");
        await director.TypeAsync("Recipients, with commas between them", chair);
        await director.Field("Language").SelectOptionAsync("Uk");
        await director.Button("Save recipients").ClickAsync();
        await director.ShowsAsync($"{chair} · Active");
    }

    private static async Task LockAsync(Tab director)
    {
        await director.GoAsync("/filings?period=2024Q4");
        await director.Button("Lock the quarter").ClickAsync();
        await Expect(director.Page.Locator(".rz-dialog")).ToContainTextAsync("mailed at once, complete or not, for: Grain.");
        await director.ConfirmAsync("Lock the quarter");
        await Expect(director.Button("Unlock the quarter")).ToBeVisibleAsync();
    }

    [GeneratedRegex(@"/import/statement\S+")]
    private static partial Regex FormLink();

    /// <returns>The address that the reminder links to.</returns>
    private async Task<string> RemindAsync(Tab director, Credentials accountant)
    {
        await director.GoAsync("/filings?period=2024Q4");
        await director.Button("Remind now").ClickAsync();
        await director.ConfirmAsync("Remind now");

        var reminder = Assert.Single(await web.Mail.WaitForAsync(accountant.Email, 1)).TextBody!;
        Assert.Contains("Baltic Trade (TRADE), Q4 2024", reminder);
        Assert.DoesNotContain("Dnipro Mill", reminder);
        return FormLink().Match(reminder).Value;
    }

    private async Task ReadPackAsync(Tab director, string chair)
    {
        const string FileName = "board-pack-Grain-2024Q4-uk.pdf";
        var mailed = PdfText.AttachedTo(Assert.Single(await web.Mail.WaitForAsync(chair, 1)), FileName);
        Assert.Contains("Квартал закрито", mailed.Pages[0]);
        Assert.Contains("Ковенанти близько до межі: Revolver.", mailed.Pages[0]);

        await director.GoAsync("/groups/Grain?period=2024Q4&view=pack");
        await director.ShowsAsync("Delivered");
        var download = await director.Page.RunAndWaitForDownloadAsync(() => director.Link("Board pack (PDF)").ClickAsync());
        var pack = PdfText.Of(await File.ReadAllBytesAsync(await download.PathAsync(), TestContext.Current.CancellationToken));
        Assert.Contains("The quarter was locked on", pack.Pages[0]);
        Assert.Contains("Revenue 180.0 180.0", pack.All);
        Assert.Contains("Baltic Trade 80%", pack.All);
        Assert.Empty(await director.SeriousViolationsAsync());

        await director.Button("Send now").ClickAsync();
        await director.ConfirmAsync("Send now");
        var again = (await web.Mail.WaitForAsync(chair, 2))[1];
        Assert.Contains("180,0 180,0", PdfText.AttachedTo(again, FileName).All);
    }
}
