using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Filings.Imports;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Statements;

public sealed class PastStatementTests(SharedService shared)
{
    [Fact]
    public async Task A_statement_and_the_workbook_are_as_they_were_on_that_day()
    {
        var admin = await shared.NewTenantAsync();
        var then = (await admin.SubmitAsync("A", "2024Q4", Sound)).Text("recorded_at");
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        await admin.SubmitAsync("A", "2023Q4", Sound);

        Assert.Equal(10, (await admin.GetAsync("/enterprises/A/statements/2024Q4")).Number("items.cash"));
        Assert.Equal(2100, (await admin.GetAsync($"/enterprises/A/statements/2024Q4?as_of={then}")).Number("items.cash"));
        Assert.Equal(2100, Assert.Single(await admin.ListAsync($"/enterprises/A/statements?as_of={then}")).Number("items.cash"));
        var sheet = FormsAndExportsTests.RowsOf((await admin.SendAsync("GET", $"/assessments?format=xlsx&as_of={then}")).Succeeded().Bytes);
        Assert.Equal(2, sheet.Count);
    }

    [Theory]
    [InlineData("statements")]
    [InlineData("assessments")]
    [InlineData("analysis")]
    [InlineData("movements")]
    public async Task One_that_came_later_says_when_but_only_to_those_who_may_see_it(string route)
    {
        var admin = await shared.NewTenantAsync();
        var first = (DateTimeOffset)(await admin.SubmitAsync("A", "2024Q4", Sound)).At("recorded_at")!;
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        var path = $"/enterprises/A/{route}/2024Q4?as_of=2020-01-01";

        var (own, other) = (await admin.SendAsync("GET", path), await (await admin.AsAsync("submitter", "B")).SendAsync("GET", path));

        const string none = "There is no statement of that enterprise for 2024Q4 as of that instant.";
        Assert.Equal(
            (HttpStatusCode.NotFound, $"{none} It was first recorded at {first.UtcDateTime:O}."), (own.Status, own.Json.Text("detail")));
        Assert.Equal((HttpStatusCode.NotFound, none), (other.Status, other.Json.Text("detail")));
    }

    [Fact]
    public async Task The_analysis_says_which_side_was_annualised()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PutAsync("/enterprises/A/statements/2022Q2", new { months = 6, items = Sound });
        await admin.SubmitAsync("A", "2024Q4", Sound);

        var line = (await admin.GetAsync("/enterprises/A/analysis/2024Q4")).List("lines").Single(each => each.Text("id") == "revenue");

        Assert.Equal(
            (true, false, true), ((bool)line["annualised"]!, (bool)line["amount_annualised"]!, (bool)line["amount_before_annualised"]!));
    }

    [Fact]
    public async Task Removing_an_item_in_a_what_if_is_not_flagged()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);

        var answer = await admin.PostAsync("/enterprises/A/what-if/2024Q4", JsonNode.Parse("""{"changes": {"inventories": null}}"""));

        Assert.Null(answer.At("assessment.figures.inventories"));
        Assert.DoesNotContain("items-dropped", answer.List("problems").Select(problem => problem.Text("code")));
    }
}
