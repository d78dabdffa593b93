using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Monitoring.Service.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests;

public sealed partial class JourneyTests(WebFixture web)
{
    [Fact]
    public async Task From_signing_in_through_an_import_and_a_crisis_to_acknowledging_its_alert()
    {
        var admin = await web.NewTenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));
        await tab.Link("Import your statements").ClickAsync();

        // With no column for the span, a third quarter's flows could be of three months or of nine.
        var csv = Fixtures.Csv(("GOOD", "2024Q3", Fixtures.Sound), ("SINKING", "2024Q3", Fixtures.Insolvent))
            .Replace("months,", "", StringComparison.Ordinal).Replace("Q3,12,", "Q3,", StringComparison.Ordinal);
        await tab.Page.SetInputFilesAsync(
            "input[type=file]", new FilePayload { Name = "q3.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(csv) });
        await tab.ShowsAsync("Do the flows cover one quarter, the year to date, or twelve months?");
        await Expect(tab.Button("Import")).ToBeDisabledAsync();
        await tab.Field("Flows cover").SelectOptionAsync("ytd");
        await Expect(tab.Button("Import")).ToBeEnabledAsync();
        Assert.Empty(await admin.ListAsync("/enterprises"));
        await tab.Button("Import").ClickAsync();
        await tab.Link("See the scores").ClickAsync();

        await Expect(tab.Page.Locator(".tile.crisis b")).ToHaveTextAsync("1");
        await Expect(tab.Page.Locator(".urgent").First).ToContainTextAsync("In deep distress");
        await tab.Link("SINKING").ClickAsync();
        var score = (await admin.AssessmentAsync("SINKING", "2024Q3")).Number("methods.rating.score");
        await tab.ShowsAsync(FormattableString.Invariant($"In deep distress, with {100 * score:0.0} points"));
        await tab.ShowsAsync("Too few peers");
        await tab.Link("Bankruptcy warning").ClickAsync();
        var part = tab.Page.Locator("details.part", new() { HasText = "Current ratio" });
        await part.Locator("summary").PressAsync("Enter");
        await Expect(part.GetByText("Current assets / Current liabilities")).ToBeVisibleAsync();
        await Expect(part).ToContainTextAsync("10,000");

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Alerts" }).ClickAsync();
        await tab.Button("Scan now").ClickAsync();
        await tab.Link("Critical state").ClickAsync();
        await tab.TypeAsync("Comment", "Called their director");
        await tab.Button("Acknowledge").ClickAsync();
        await tab.ShowsAsync("Acknowledged by The analyst");
        var alert = Assert.Single(await admin.ListAsync("/alerts?rule=critical-state"));
        Assert.Equal(("SINKING", "Called their director"), (alert.Text("enterprise"), alert.Text("acknowledgement.comment")));
    }

    [Fact]
    public async Task Filters_are_kept_in_the_address_and_new_scores_arrive_without_a_reload()
    {
        var admin = await web.NewTenantAsync();
        await admin.SubmitAsync("A/1", "2024Q4", Fixtures.Sound);
        await admin.SubmitAsync("B", "2024Q4", Fixtures.Sound);
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "viewer"), "de-DE");
        await tab.Field("Search").PressSequentiallyAsync("a/");
        await Expect(tab.Page).ToHaveURLAsync(Searching());
        await tab.Page.ReloadAsync();
        await Expect(tab.Page.Locator("tbody th a")).ToHaveTextAsync(["A/1"]);

        await admin.SubmitAsync("A/1", "2024Q4", Fixtures.Insolvent);
        await Expect(tab.Page.Locator("tbody .badge.crisis")).ToContainTextAsync("G");
        await tab.Link("A/1").ClickAsync();
        await tab.ShowsAsync("In deep distress, with 5,0 points");
        await tab.Link("Українська").ClickAsync();
        await tab.ShowsAsync("Украй скрутний стан");
    }

    [Fact]
    public async Task The_operator_creates_a_tenant_whose_first_admin_joins_and_signs_out()
    {
        await using var tab = await web.OpenAsync();
        await tab.GoAsync("/sign-in/operator");
        await tab.Page.FillAsync("[name=Key]", Site.OperatorKey);
        await tab.Button("Sign in").ClickAsync();
        await tab.TypeAsync("Name", "Made on the page");
        await tab.TypeAsync("Id: small Latin letters, digits, hyphens", $"t-{Guid.NewGuid():N}");
        await tab.TypeAsync("First admin's e-mail", WebFixture.NewEmail());
        await tab.Button("Create").ClickAsync();
        var link = await tab.Page.Locator(".notice code").InnerTextAsync();
        Assert.Empty(await tab.SeriousViolationsAsync());

        await tab.GoAsync(link);
        Assert.Empty(await tab.SeriousViolationsAsync());
        await tab.Page.FillAsync("[name=Name]", "First");
        await tab.Page.FillAsync("[name=Password]", "long enough to be taken");
        await tab.Page.FillAsync("[name=Repeated]", "long enough to be tkaen");
        await tab.Button("Continue").ClickAsync();
        await tab.ShowsAsync("The two passwords differ.");
        await tab.Page.FillAsync("[name=Password]", "long enough to be taken");
        await tab.Page.FillAsync("[name=Repeated]", "long enough to be taken");
        await tab.Button("Continue").ClickAsync();
        await tab.ShowsAsync("There are no statements yet");
        await tab.Page.ClickAsync(".menu summary");
        await tab.Button("Sign out").ClickAsync();
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("Sign in");
        await tab.GoAsync("/settings/people");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("Sign in");
    }

    [GeneratedRegex("search=a%2F")]
    private static partial Regex Searching();
}
