using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Manual;

/// <summary>Follows docs/first-hour-holding.md. <see cref="Tutorial"/> says what is checked, and what is substituted.</summary>
public sealed class HoldingFirstHourTests(WebFixture web)
{
    [Fact]
    public Task Every_step_goes_as_the_page_says() => Tutorial.FollowAsync("first-hour-holding.md", async tutorial =>
    {
        tutorial.Begin("Start the platform");
        await tutorial.RunCommandsAsync();

        tutorial.Begin("Create a tenant and sign in");
        var invitation = await tutorial.RunCommandsAsync();
        await using var admin = await TutorialBrowser.JoinAsync(web, tutorial, invitation, "Demo Admin");
        await admin.SeeAsync("There are no statements yet");

        tutorial.Begin("Load the subsidiaries' statements");
        await tutorial.RunCommandsAsync();

        await ReadScoresAsync(tutorial, admin);
        await FileAsSubsidiaryAsync(tutorial, admin);
        await CorrectStatementAsync(tutorial, admin);
        await GetAlertAsync(tutorial, admin);
        await WorkCaseAsync(tutorial, admin);

        tutorial.Begin("Back up");
        await tutorial.RunCommandsAsync();
    });

    private static async Task ReadScoresAsync(Tutorial tutorial, TutorialBrowser admin)
    {
        tutorial.Begin("Read the portfolio");
        await admin.Page.ReloadAsync();
        await admin.SeeAsync("Needs attention first");
        await Expect(admin.Page.Locator(".tile b")).ToHaveTextAsync(["2", "3", "10", "0"]);
        await admin.PictureAsync("holding-portfolio", to: admin.Page.Locator(".columns.three"));

        tutorial.Begin("Read one enterprise");
        await admin.FollowAsync("Demo Jade Hare Haulage");
        await admin.SeeAsync("Diagnosis by the other methods");
        var amounts = admin.Page.Locator(".card", new() { HasText = "Key amounts" });
        await admin.PictureAsync("holding-enterprise", from: admin.Page.Locator(".page-head"), to: amounts);
        await admin.FollowAsync("Bankruptcy warning");
        await admin.ExpandAsync("Current ratio");
        await admin.SeeAsync("Current assets / Current liabilities");

        tutorial.Begin("Add peers");
        await admin.FollowAsync("Summary");
        await admin.SeeAsync("Diagnosis by the other methods");
        await tutorial.RunCommandsAsync();
        await admin.SeeAsync("Members of the cohort: 33");
        await admin.SeeAsync("−0.415");
    }

    private async Task FileAsSubsidiaryAsync(Tutorial tutorial, TutorialBrowser admin)
    {
        tutorial.Begin("Let a subsidiary file for itself");
        await tutorial.RunCommandsAsync();
        await admin.GoToAsync("Settings");
        await admin.FollowAsync("People");
        await admin.TypeAsync("E-mail", "bakery@example.org");
        await admin.ChooseAsync("Role", "Submitter");
        await admin.TypeAsync("Enterprises", "GEN-H08");
        await admin.PressAsync("Invite");
        var invitation = await admin.Page.Locator(".notice code").InnerTextAsync();

        await using var accountant = await TutorialBrowser.JoinAsync(web, tutorial, invitation, "Demo Accountant");
        await accountant.SeeAsync("Needs attention first");
        await Expect(accountant.Page.GetByText("GEN-H")).ToHaveTextAsync(["GEN-H08"]);
        await accountant.GoToAsync("Import");
        await accountant.SeeAsync("Drop files here");
        await accountant.Page.SetInputFilesAsync("input[type=file]", tutorial.PathOf("artifacts/holding/bakery.csv"));
        await accountant.SeeAsync("Dry run: nothing is stored yet");
        await accountant.PressAsync("Import");
        await accountant.FollowAsync("See the scores");
        await accountant.SeeAsync("Needs attention first");
    }

    private static async Task CorrectStatementAsync(Tutorial tutorial, TutorialBrowser admin)
    {
        tutorial.Begin("Correct a statement");
        await admin.GoToAsync("Import");
        await admin.FollowAsync("Type one statement");
        await admin.TypeAsync("Enterprise's code", "GEN-H08");
        await admin.ChooseAsync("Period", "Q4 2025");
        await admin.SeeAsync("This period has a statement");
        await admin.TypeAsync("Equity *", "78 079 000");
        await admin.TypeAsync("Retained earnings", "39 067 000");
        await admin.TypeAsync("Current liabilities *", "302 090 000");
        await admin.TypeAsync("Short-term debt", "106 753 000");
        await admin.PressAsync("Submit");
        await admin.FollowAsync("See the scores");
        await admin.FollowAsync("History");
        await admin.ExpandAsync("Restated Q4 2025");
        await admin.SeeAsync("178,079,000 → 78,079,000");
        await admin.PictureAsync("holding-history", from: admin.Page.Locator("main .tabs"), to: admin.Page.Locator("details.entry").Nth(1));

        tutorial.Begin("See why the score moved");
        await admin.FollowAsync("Why it moved");
        await admin.SeeAsync("the indicators that moved most");
        await admin.PictureAsync("holding-movement", to: admin.Page.Locator("tr", new() { HasText = "Balance liquidity" }));
    }

    private static async Task GetAlertAsync(Tutorial tutorial, TutorialBrowser admin)
    {
        tutorial.Begin("Set a filing calendar and a rule");
        await admin.GoToAsync("Alerts");
        await admin.FollowAsync("Rules");
        await admin.SeeAsync("No filing calendar is set.");
        await admin.TypeAsync("Days after a quarter", "30");
        await admin.TypeAsync("Days after a year", "59");
        await admin.PressAsync("Save");
        await admin.SeeAsync("Remove");
        await admin.FollowAsync("New rule");
        await admin.TypeAsync("Name", "Thin cover");
        await admin.ChooseAsync("Kind", "A ratio past a bound");
        await admin.ChooseAsync("Ratio", "Current ratio");
        await admin.TypeAsync("Bound", "0.75");
        await admin.PressAsync("Try it on history");
        await admin.SeeAsync("What it would have raised");
        await admin.PressAsync("Save");

        tutorial.Begin("Get an alert");
        await admin.FollowAsync("Inbox");
        await admin.PressAsync("Scan now");
        await admin.ChooseAsync("Rule", "Statement overdue");
        await admin.SeeAsync("In all: 15");
        await admin.ChooseAsync("Rule", "Thin cover");
        await admin.SeeAsync("In all: 3");
        await admin.PictureAsync("holding-alerts", to: admin.Page.Locator("main .card"));
        await admin.AcknowledgeAsync("Demo Ebony Crane Bakeries", "Thin cover");
    }

    private static async Task WorkCaseAsync(Tutorial tutorial, TutorialBrowser admin)
    {
        tutorial.Begin("Work a case");
        await admin.GoToAsync("Cases");
        await admin.SeeAsync("Select this page");
        await Expect(admin.Page.Locator("tbody tr").First).ToContainTextAsync("Demo Jade Hare Haulage");
        await admin.PictureAsync("holding-cases", to: admin.Page.Locator("tbody tr").Nth(3));
        await admin.FollowAsync("Demo Jade Hare Haulage");
        await admin.SeeAsync("Thread");
        await admin.PressAsync("Assign");
        await admin.Page.GetByLabel("New owner").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await admin.PressAsync("Apply");
        await Expect(admin.Page.Locator(".thread")).ToContainTextAsync("Demo Admin");
        await admin.TypeAsync("Comment", "Asked for a recovery plan.");
        await admin.PressAsync("Add a comment");
        await Expect(admin.Page.Locator(".thread")).ToContainTextAsync("Asked for a recovery plan.");
    }
}
