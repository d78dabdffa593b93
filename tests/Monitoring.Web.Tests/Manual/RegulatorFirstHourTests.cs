using System.IO.Compression;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Manual;

/// <summary>Follows docs/first-hour-regulator.md. <see cref="Tutorial"/> says what is checked, and what is substituted.</summary>
public sealed class RegulatorFirstHourTests(WebFixture web)
{
    [Fact]
    public Task Every_step_goes_as_the_page_says() => Tutorial.FollowAsync("first-hour-regulator.md", async tutorial =>
    {
        tutorial.Begin("Start the platform");
        await tutorial.RunCommandsAsync();

        tutorial.Begin("Create a tenant and sign in");
        var invitation = await tutorial.RunCommandsAsync();
        await using var analyst = await TutorialBrowser.JoinAsync(web, tutorial, invitation, "Demo Analyst");
        await analyst.SeeAsync("There are no statements yet");

        tutorial.Begin("Load the register");
        await tutorial.RunCommandsAsync();

        tutorial.Begin("Load a folder of filings");
        await tutorial.RunCommandsAsync();

        tutorial.Begin("Mend the refused row");
        await tutorial.RunCommandsAsync();

        await ReadSectorsAsync(tutorial, analyst);
        await GetAlertsAsync(tutorial, analyst);

        tutorial.Begin("Look at the past");
        await tutorial.RunCommandsAsync();

        await BacktestAsync(tutorial, analyst);
        await ExportAsync(tutorial, analyst);
    });

    private static async Task ReadSectorsAsync(Tutorial tutorial, TutorialBrowser analyst)
    {
        tutorial.Begin("Compare the sectors");
        await analyst.GoToAsync("Sectors");
        await Expect(analyst.Page.Locator(".verdict")).ToContainTextAsync("Share of liabilities at crisis");
        await analyst.FollowAsync("Cohorts");
        await Expect(analyst.Page.Locator("h1 + p")).ToContainTextAsync("Every enterprise with a statement for the period");
        await analyst.SeeAsync("Not filed");
        await Expect(analyst.Page.Locator("tbody th").First).ToHaveTextAsync("41 Building");
        await analyst.PictureAsync("regulator-sectors", to: analyst.Page.Locator("main .card"));

        tutorial.Begin("Read one cohort and its ranking");
        await analyst.FollowAsync("41 Building");
        await analyst.SeeAsync("Who moved");
        await analyst.PictureAsync("regulator-cohort", to: analyst.Page.Locator(".card", new() { HasText = "Quartiles over time" }));
        await analyst.FollowAsync("Ranking");
        await analyst.SeeAsync("Percentile");
        await Expect(analyst.Page.Locator("tbody tr").First).ToContainTextAsync("Demo Hazel Lynx Builders");
    }

    private static async Task GetAlertsAsync(Tutorial tutorial, TutorialBrowser analyst)
    {
        const string Rule = "Negative equity in building";

        tutorial.Begin("Try a rule on the sector");
        await analyst.GoToAsync("Alerts");
        await analyst.FollowAsync("Rules");
        await analyst.FollowAsync("New rule");
        await analyst.TypeAsync("Name", Rule);
        await analyst.ChooseAsync("Kind", "A ratio past a bound");
        await analyst.ChooseAsync("Ratio", "Autonomy");
        await analyst.TypeAsync("Bound", "0");
        await analyst.TypeAsync("Sector", "41");
        await analyst.PressAsync("Try it on history");
        await analyst.SeeAsync("What it would have raised");
        await analyst.PictureAsync(
            "regulator-trial", from: analyst.Page.GetByText("What it would have raised"), to: analyst.Page.Locator("tbody tr").Nth(7));
        await analyst.PressAsync("Save");

        tutorial.Begin("Handle the alerts");
        await analyst.FollowAsync("Inbox");
        await analyst.PressAsync("Scan now");
        await analyst.ChooseAsync("Rule", Rule);
        await analyst.SeeAsync("In all: 17");
        await analyst.PictureAsync("regulator-alerts", to: analyst.Page.Locator("tbody tr").Nth(3));
        await analyst.AcknowledgeAsync("Demo Lilac Magpie Builders", Rule);
    }

    private static async Task BacktestAsync(Tutorial tutorial, TutorialBrowser analyst)
    {
        tutorial.Begin("Record failures and run a backtest");
        await tutorial.RunCommandsAsync();
        await analyst.GoToAsync("Accuracy");
        await analyst.SeeAsync("ROC curves");
        await Expect(analyst.Page.Locator(".tile b")).ToHaveTextAsync(["49", "155", "0"]);
        await analyst.PictureAsync("regulator-backtest", from: analyst.Page.Locator(".columns"), to: analyst.Page.Locator(".columns"));
    }

    private static async Task ExportAsync(Tutorial tutorial, TutorialBrowser analyst)
    {
        tutorial.Begin("Export the scores");
        await tutorial.RunCommandsAsync();
        await AssertIsWorkbookAsync(tutorial.PathOf("artifacts/regulator/scores.xlsx"));

        await analyst.GoToAsync("Portfolio");
        var download = await analyst.Page.RunAndWaitForDownloadAsync(() => analyst.FollowAsync("Export"));
        await AssertIsWorkbookAsync(await download.PathAsync());
    }

    private static async Task AssertIsWorkbookAsync(string path)
    {
        await using var archive = await ZipFile.OpenReadAsync(path, TestContext.Current.CancellationToken);
        Assert.NotNull(archive.GetEntry("xl/workbook.xml"));
    }
}
