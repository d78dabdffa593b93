using System.Net;
using Monitoring.Import.Exports;
using Monitoring.Service.Tests.Filings.Groups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Filings.Groups.Holding;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Reports.Groups;

public sealed class GroupStatementTests(SharedService shared)
{
    private const string Rates = "date,currency,rate\n2024-03-29,EUR,30\n2024-06-28,EUR,35\n2024-09-30,EUR,45\n2024-12-30,EUR,50\n";

    [Fact]
    public async Task A_group_has_a_statement_once_every_member_has_filed_and_every_rate_is_there()
    {
        var admin = await shared.NewHoldingAsync("P");
        await admin.FileAsync("S", "2024Q3", Sound, "EUR");
        var path = $"{Holding.Path}/assessments/2024Q4";

        var unfiled = await admin.SendAsync("GET", path);
        Assert.Equal((HttpStatusCode.Conflict, """["S"]"""), (unfiled.Status, unfiled.Json["missing"]!.ToJsonString()));

        await admin.FileAsync("S", "2024Q4", Sound, "EUR");
        var unrated = (await admin.SendAsync("GET", path)).Json;
        Assert.Equal((0, "EUR"), (unrated.List("missing").Length, unrated.Text("gaps.0.currency")));
        Assert.Equal("2024Q4", (await admin.ListAsync("/groups"))[0].Text("incomplete.period"));

        await admin.PostAsync("/rates?wait=true", Rates);
        await admin.PatchAsync("/enterprises/S", new { owner = "P", stake = 0.8 });
        await admin.PutAsync($"{Holding.Path}/eliminations/2024Q4?wait=true", new { entries = new[] { Entry("sales", "P", "S", 2000) } });
        var group = await admin.GetAsync(path);
        Assert.Equal((408_000, 490_000), (group.Number("figures.total_assets"), group.Number("figures.revenue")));
        Assert.Equal((52_000, 20_000), (group.Number("figures.minority_equity"), group.Number("figures.minority_profit")));
        Assert.Equal(("A", 2), (group.Text("risk.rating.grade"), group.List("lacking.depreciation").Length));

        var series = await admin.ListAsync($"{Holding.Path}/assessments");
        Assert.Equal(["2024Q3 ", "2024Q4 490000"], series.Select(point => $"{point["period"]} {(double?)point.At("figures.revenue")}"));

        var sheet = await admin.GetAsync($"{Holding.Path}/worksheets/2024Q4");
        var revenue = sheet.List("lines").Single(line => line.Text("item") == "revenue");
        Assert.Equal((12_000, 480_000, -2000), (revenue.Number("members.0"), revenue.Number("members.1"), revenue.Number("eliminations")));
        var book = await admin.SendAsync("GET", $"{Holding.Path}/worksheets/2024Q4?format=xlsx");
        Assert.Equal(SheetWriter.ContentType, book.Succeeded().ContentType);
    }

    [Fact]
    public async Task A_group_joins_no_cohort_and_a_quarter_before_it_began_has_no_statement()
    {
        var admin = await shared.NewHoldingAsync("P", "S");

        Assert.Null((await admin.GetAsync($"{Holding.Path}/assessments/2024Q4")).At("methods.life_cycle.score"));
        Assert.Equal(2, (await admin.AssessmentAsync("P", "2024Q4")).Count("peers"));
        Assert.Equal("members", (await admin.SendAsync("GET", $"{Holding.Path}/worksheets/2020Q4")).Json.Text("gaps.0.kind"));
        Assert.Empty(await admin.ListAsync("/groups?as_of=2000-01-01"));
    }
}
