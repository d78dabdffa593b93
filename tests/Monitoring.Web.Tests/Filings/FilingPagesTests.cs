using System.IO.Compression;
using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Filings;

public sealed class FilingPagesTests(WebFixture web)
{
    private const string Grid = "/filings?period=2024Q4";

    [Fact]
    public async Task A_statement_is_sent_returned_mended_and_approved_and_its_quarter_locked()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(("MILL", "2024Q3", Fixtures.Sound), ("FARM", "2024Q3", Fixtures.Sound)));
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 60 });
        await using var reviewer = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"));
        await using var submitter = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "submitter", "MILL"), "uk-UA", width: 390);
        ILocator Named(string name) => submitter.Page.Locator($"[name={name}]");

        await reviewer.GoAsync("/filings/settings");
        await reviewer.Page.GetByLabel("What submitters file or withdraw waits for approval").CheckAsync();
        await reviewer.TypeAsync("Days before the deadline", "soon");
        await reviewer.Button("Save the settings").ClickAsync();
        await reviewer.ShowsAsync("each from 0 to 365");
        await reviewer.TypeAsync("Days before the deadline", "10, 3");
        await reviewer.Button("Save the settings").ClickAsync();
        await reviewer.ShowsAsync("Saved.");

        await submitter.GoAsync(Grid);
        await submitter.ShowsAsync("Прострочено");
        await Expect(submitter.Main).Not.ToContainTextAsync("FARM");
        await submitter.Link("Подати").ClickAsync();
        foreach (var item in new[] { "total_assets", "current_assets", "equity", "current_liabilities" })
            await Named(item).FillAsync($"{Fixtures.Sound[item]}");
        await submitter.Button("Подати").ClickAsync();
        await submitter.ShowsAsync("Ці цифри очікують затвердження.");

        await reviewer.GoAsync(Grid);
        await reviewer.Link("Review").ClickAsync();
        await reviewer.TypeAsync("Comment for the submitter", "Cash is missing.");
        await reviewer.Button("Return with the comment").ClickAsync();
        await reviewer.ShowsAsync("Returned for correction.");

        await submitter.ShowsAsync("Cash is missing.");
        await Expect(submitter.Main).Not.ToContainTextAsync("Надіслано на затвердження");
        await Named("cash").FillAsync("2100");
        await submitter.Button("Подати").ClickAsync();

        await reviewer.ShowsAsync("These figures have changed since you opened the page.");
        await Expect(reviewer.Button("Approve")).ToBeDisabledAsync();
        await reviewer.ShowsAsync("would have no rating");
        await reviewer.ShowsAsync("Revenue");
        await reviewer.Button("I have looked again").ClickAsync();
        await reviewer.Button("Approve").ClickAsync();
        await reviewer.ShowsAsync("The scores of MILL now reflect it.");
        var inForce = await admin.GetAsync("/enterprises/MILL/statements/2024Q4");
        Assert.Equal((8000, 2100), (inForce.Number("items.total_assets"), inForce.Number("items.cash")));

        await reviewer.GoAsync(Grid);
        await reviewer.Button("Lock the quarter").ClickAsync();
        await Expect(reviewer.Page.Locator(".rz-dialog")).ToContainTextAsync("Enterprises with no statement in force: 1.");
        await reviewer.ConfirmAsync("Lock the quarter");
        await submitter.ShowsAsync("закрито. За нього нічого не можна подати");
        await Expect(submitter.Button("Подати")).ToBeDisabledAsync();

        await reviewer.TypeAsync("Reason for unlocking", "The farm is late.");
        await reviewer.Button("Unlock the quarter").ClickAsync();
        await reviewer.ShowsAsync("The farm is late.");
        await submitter.GoAsync("/import/statement?enterprise=MILL&period=2999Q1");
        await submitter.ShowsAsync("ще не закінчився");
    }

    [Fact]
    public async Task Several_are_approved_at_once_but_not_one_that_changed_after_it_was_ticked()
    {
        var admin = await web.NewTenantAsync();
        await admin.PutAsync("/filing-settings", new { approval = true });
        string[] codes = ["FARM", "MILL", "SHOP"];
        var submitter = await admin.AsAsync("submitter", codes);
        await submitter.ImportAsync(Fixtures.Csv(codes.Select(code => (code, "2024Q4", Fixtures.Sound))));
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));

        await Expect(tab.Page.Locator(".top nav a[href^='/filings'] .count")).ToContainTextAsync("3");
        await tab.GoAsync("/filings/proposals");
        await tab.Page.GetByLabel("Select this page").CheckAsync();
        await tab.ShowsAsync("Approve selected: 3");
        await submitter.SubmitAsync("SHOP", "2024Q4", Fixtures.Insolvent);
        await tab.ShowsAsync("Approve selected: 2");
        await tab.Button("Approve selected: 2").ClickAsync();
        await tab.ConfirmAsync("Approve");
        await tab.ShowsAsync("Approved: 2.");

        await tab.GoAsync($"{Grid}&state=approved");
        await Expect(tab.Page.Locator("tbody th a")).ToHaveTextAsync(["FARM", "MILL"]);
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link("Export").ClickAsync());
        var cancellation = TestContext.Current.CancellationToken;
        await using var workbook = await ZipFile.OpenReadAsync(await download.PathAsync(), cancellation);
        using var sheet = new StreamReader(await workbook.Entries.Single(part => part.Name == "sheet1.xml").OpenAsync(cancellation));
        var cells = await sheet.ReadToEndAsync(cancellation);
        Assert.Contains("MILL", cells);
        Assert.Contains("Approved", cells);
        Assert.DoesNotContain("SHOP", cells);
    }
}
