using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Statements;

public sealed class SectorTests(SharedService shared)
{
    private const string Statements = "/enterprises/A/statements";

    [Theory]
    [InlineData("2024Q3", false, "unchanged")]
    [InlineData("2024Q3", true, "restated")]
    [InlineData("2024Q4", false, "accepted")]
    [InlineData("2023Q4", false, "accepted")]
    public async Task A_submitters_figures_are_taken_and_its_sector_is_left(string period, bool restates, string outcome)
    {
        var (admin, submitter) = await EnterpriseInFoodAsync();

        var receipt = await submitter.SubmitAsync("A", period, restates ? Insolvent : Sound, sector: "47.11");

        Assert.Equal(outcome, receipt.Text("outcome"));
        Assert.Contains("sector-kept", CodesOf(receipt));
        Assert.Equal("10.71", (await admin.GetAsync($"{Statements}/{period}")).Text("sector"));
        Assert.Equal("10.71", await SectorAsync(admin));
    }

    [Theory]
    [InlineData("47.11", "")]
    [InlineData("", "sector=47.11")]
    public async Task A_submitters_import_leaves_the_sector(string column, string option)
    {
        var (admin, submitter) = await EnterpriseInFoodAsync();

        var import = await submitter.ImportAsync(CsvIn(column, "2024Q4"), option);

        Assert.Equal(1, import.Count("accepted"));
        Assert.Contains("sector-kept", CodesOf(import));
        Assert.Equal("10.71", await SectorAsync(admin));
    }

    [Theory]
    [InlineData("47.11")]
    [InlineData(" ")]
    public async Task Withdrawing_every_statement_and_filing_again_leaves_the_sector(string sector)
    {
        var (admin, submitter) = await EnterpriseInFoodAsync();
        await submitter.DeleteAsync($"{Statements}/2024Q3");

        await submitter.SubmitAsync("A", "2024Q3", Sound, sector);

        Assert.Equal("10.71", await SectorAsync(admin));
    }

    [Theory]
    [InlineData("47.11")]
    [InlineData("")]
    public async Task Withdrawing_the_statement_that_gave_the_sector_leaves_the_sector(string earlierSector)
    {
        var (admin, submitter) = await EnterpriseInFoodAsync();
        await admin.SubmitAsync("A", "2023Q4", Sound, earlierSector);

        var receipt = await submitter.DeleteAsync($"{Statements}/2024Q3?wait=true");

        Assert.Equal("10.71", await SectorAsync(admin));
        Assert.Equal(["sector-kept", "relabelled"], CodesOf(receipt));
    }

    [Theory]
    [InlineData("2023Q4")]
    [InlineData("2024Q4")]
    public async Task A_submitter_may_give_the_first_sector_but_not_undo_it(string period)
    {
        var admin = await shared.NewTenantAsync();
        var submitter = await admin.AsAsync("submitter", "A");
        await submitter.SubmitAsync("A", "2023Q4", Sound, sector: "");
        var import = await submitter.ImportAsync(CsvIn("10.71", period));

        var undoing = await submitter.PostAsync($"/imports/{import.Text("id")}/undo?wait=true");

        Assert.Equal("10.71", await SectorAsync(admin));
        Assert.Contains("sector-kept", CodesOf(undoing));
        Assert.Single(await admin.ListAsync(Statements));
    }

    [Fact]
    public async Task A_submitter_cannot_hide_another_sector_under_a_described_one()
    {
        var (admin, submitter) = await EnterpriseInFoodAsync();
        await admin.PatchAsync("/enterprises/A", new { sector = "11.05" });
        await submitter.SubmitAsync("A", "2024Q4", Sound, sector: "47.11");

        await admin.PatchAsync("/enterprises/A?wait=true", new { sector = "" });

        Assert.Equal("10.71", await SectorAsync(admin));
    }

    [Fact]
    public async Task Anyone_elses_change_of_labels_is_reported()
    {
        var (admin, _) = await EnterpriseInFoodAsync();

        var receipt = await admin.SubmitAsync("A", "2024Q3", Sound, sector: "47.11");
        Assert.Equal("unchanged", receipt.Text("outcome"));
        Assert.Equal(["relabelled"], CodesOf(receipt));
        var change = Assert.Single(receipt.List("labels"));
        Assert.Equal(("sector", "10.71", "47.11"), (change.Text("field"), change.Text("before"), change.Text("after")));

        var import = await admin.ImportAsync(CsvIn("01.11", "2024Q3"));
        Assert.Equal((1, 1), (import.Count("unchanged"), import.Count("relabelled")));
        Assert.Equal("The enterprise's sector changes from '47.11' to '01.11'.", import.Text("problems.0.message"));

        var again = await admin.ImportAsync(CsvIn("01.11", "2024Q3"));
        Assert.Equal((0, 0), (again.Count("relabelled"), again.Count("problem_count")));
    }

    private static string CsvIn(string sector, string period) =>
        Csv(("A", period, Sound)).Replace(",10.71,", $",{sector},", StringComparison.Ordinal);

    private static string[] CodesOf(JsonNode answer) => [.. answer.List("problems").Select(problem => problem.Text("code"))];

    private static async Task<string?> SectorAsync(ApiClient admin) => (string?)(await admin.GetAsync("/enterprises/A"))["sector"];

    private async Task<(ApiClient Admin, ApiClient Submitter)> EnterpriseInFoodAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q3", Sound, sector: "10.71");
        return (admin, await admin.AsAsync("submitter", "A"));
    }
}
