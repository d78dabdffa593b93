using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Scoring.Assessments;

public sealed class ScoreTableTests(SharedService shared)
{
    [Fact]
    public async Task Filters_narrow_the_table()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2023Q4", Sound), ("A", "2024Q4", Insolvent), ("B", "2024Q4", Sound)));
        await admin.PatchAsync("/enterprises/B?wait=true", new { group = "North", tags = new[] { "listed" } });

        async Task<string> Rows(string filter) =>
            string.Join(' ', (await admin.ListAsync($"/assessments?{filter}")).Select(row => row.Text("enterprise") + row.Text("period")));
        Assert.Equal("A2024Q4 B2024Q4", await Rows("period=2024Q4"));
        Assert.Equal("A2024Q4", await Rows("method=bankruptcy_warning&level=crisis"));
        Assert.Equal("B2024Q4", await Rows("group=North"));
        Assert.Equal("B2024Q4", await Rows("tag=listed&cohort=10"));
        Assert.Equal("", await Rows("cohort=11"));
    }

    [Theory]
    [InlineData("period=2024", "period")]
    [InlineData("method=altman", "altman_1968")]
    [InlineData("level=bad", "crisis")]
    [InlineData("format=pdf", "csv")]
    [InlineData("limit=0", "limit")]
    [InlineData("cursor=x", "cursor")]
    [InlineData("format=csv&method=altman", "altman_1968")]
    [InlineData("perod=2024Q4", "perod")]
    public async Task A_bad_parameter_is_named(string query, string named)
    {
        var reply = await (await shared.NewTenantAsync()).SendAsync("GET", $"/assessments?{query}");
        Assert.Equal(HttpStatusCode.BadRequest, reply.Status);
        Assert.Contains(named, reply.Json.Text("detail"));
    }

    [Fact]
    public async Task Pages_give_every_row_once()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 15, quarters: 3));
        var rows = new List<string>();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await admin.GetAsync($"/assessments?limit=7&cursor={cursor}");
            rows.AddRange(page.List("items").Select(row => row.ToJsonString()));
            cursor = (string?)page["next"];
        }

        Assert.Equal(45, rows.Count);
        Assert.Equal((await admin.ListAsync("/assessments")).Select(row => row.ToJsonString()), rows);
    }

    [Fact]
    public async Task A_code_that_starts_like_a_formula_stays_text()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("=1+1", "2024Q4", Sound);
        Assert.Contains("\n'=1+1,2024Q4,", await admin.TextAsync("/assessments?format=csv"));
    }

    [Fact]
    public async Task A_cohort_is_described_and_ranked()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(Enumerable.Range(0, 11).Select(i => ($"E{i}", "2024Q4", Sound.With(("net_profit", 80 * i))))));

        var ratio = (await admin.GetAsync("/cohorts/10/2024Q4")).At("ratios.return_on_assets")!;
        Assert.Equal((11, 0.05, 0.1), (ratio.Count("n"), Math.Round(ratio.Number("median"), 9), ratio.Number("max")));
        var ranking = await admin.ListAsync("/cohorts/10/2024Q4/ranking?by=return_on_assets");
        Assert.Equal(("E10", 1, "E0"), (ranking[0].Text("enterprise"), ranking[0].Count("rank"), ranking[^1].Text("enterprise")));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/cohorts/10/2023Q4"));
    }
}
