using System.Net;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests;

/// <summary>The queries that pages need, through their routes in the API.</summary>
public sealed class OverviewTests(WebFixture web)
{
    [Fact]
    public async Task The_portfolio_counts_sorts_and_pages_each_enterprises_last_statement()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(
            ("FELL", "2023Q4", Fixtures.Sound), ("FELL", "2024Q4", Fixtures.Insolvent), ("STALE", "2022Q4", Fixtures.Insolvent),
            ("GOOD", "2024Q4", Fixtures.Sound), ("PEER", "2024Q4", Fixtures.Insolvent)));
        await admin.PatchAsync("/enterprises/PEER", new { peer = true });
        await admin.SubmitAsync("BARE", "2024Q4", Fixtures.Sound.Where(
            item => item.Key is "total_assets" or "current_assets" or "equity" or "current_liabilities").ToDictionary());
        async Task<string> CodesAsync(string query) =>
            string.Join(' ', (await admin.ListAsync($"/portfolio?{query}")).Select(row => row.Text("enterprise.code")));

        var all = await admin.GetAsync("/portfolio");
        Assert.Equal((2, 1, 1), (all.Count("counts.crisis"), all.Count("counts.ok"), all.Count("counts.ungraded")));
        Assert.Equal((1, 1), (all.Count("entered.crisis"), all.Count("left.ok")));
        Assert.Equal(
            (await admin.AssessmentAsync("FELL", "2024Q4")).Number("methods.bankruptcy_warning.score"), all.Number("items.0.now.score"));
        Assert.Equal("FELL STALE GOOD BARE", await CodesAsync(""));
        Assert.Equal("STALE GOOD", await CodesAsync("offset=1&limit=2"));
        Assert.Matches("^GOOD .* BARE$", await CodesAsync("sort=score&reverse=true"));
        Assert.Equal("STALE FELL", await CodesAsync("period=2023Q4"));
        Assert.Equal(await CodesAsync(""), await CodesAsync("cohort=10.71"));
        Assert.Single(await admin.ListAsync("/sectors?cohort=10.71"));
        Assert.Equal("PEER", await CodesAsync("show=peers"));
        Assert.Equal("BARE", await CodesAsync("level=ungraded"));
        Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", "/portfolio?method=none"));

        await admin.DeleteAsync("/enterprises/FELL/statements/2024Q4?wait=true");
        Assert.Equal("STALE", await CodesAsync("level=crisis"));
    }

    [Fact]
    public async Task A_portfolio_kept_through_changes_equals_one_that_is_read_afresh()
    {
        var watched = await web.NewTenantAsync();
        var unseen = await web.NewTenantAsync();
        Func<ApiClient, Task>[] changes =
        [
            admin => admin.ImportAsync(Fixtures.Panel(enterprises: 30, quarters: 3)),
            admin => admin.SubmitAsync("GEN-000001", "2024Q3", Fixtures.Insolvent),
            admin => admin.SubmitAsync("ALONE", "2020Q4", Fixtures.Sound, sector: "99"),
            admin => admin.PatchAsync("/enterprises/GEN-000002?wait=true", new { sector = "99" }),
            admin => admin.PatchAsync("/enterprises/GEN-000003?wait=true", new { name = "Renamed", peer = true }),
            admin => admin.DeleteAsync("/enterprises/GEN-000004/statements/2024Q4?wait=true"),
            admin => admin.DeleteAsync("/enterprises/ALONE/statements/2020Q4?wait=true"),
        ];
        foreach (var change in changes)
        {
            await Task.WhenAll(change(watched), change(unseen));
            await watched.GetAsync("/portfolio");
        }

        foreach (var path in new[] { "/portfolio?show=all&limit=100&method=financial_potential", "/sectors?method=life_cycle" })
            Assert.Equal(await unseen.TextAsync(path), await watched.TextAsync(path));
    }

    [Fact]
    public async Task A_sector_counts_the_members_that_have_not_filed_by_the_level_they_had()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Csv(
            ("LATE", "2023Q4", Fixtures.Insolvent), ("SLOW", "2023Q4", Fixtures.Sound), ("GOOD", "2023Q4", Fixtures.Sound),
            ("GOOD", "2024Q4", Fixtures.Sound), ("NEW", "2024Q4", Fixtures.Insolvent)));
        var sectors = await admin.GetAsync("/sectors");
        Assert.Null(sectors.At("items.0.points.0.not_filed"));
        Assert.Equal((2, 1), (sectors.Count("items.0.points.1.not_filed.total"), sectors.Count("items.0.points.1.not_filed.crisis")));

        var missing = await admin.ListAsync("/cohorts/10/2024Q4/not-filed");
        Assert.Equal(["LATE crisis", "SLOW ok"], missing.Select(row => $"{row.Text("enterprise.code")} {row.Text("last.level")}"));
        Assert.Empty(await admin.ListAsync("/cohorts/10/2023Q4/not-filed"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/cohorts/99/2024Q4/not-filed"));
        var submitter = await admin.AsAsync("submitter", "LATE");
        Assert.Equal(HttpStatusCode.Forbidden, await submitter.StatusAsync("GET", "/cohorts/10/2024Q4/not-filed"));
    }

    [Fact]
    public async Task The_worst_comes_first_although_it_is_a_quarter_behind_but_not_if_it_is_a_year_behind()
    {
        var admin = await web.NewTenantAsync();
        var lessBad = Fixtures.Insolvent.With(
            ("cost_of_sales", 7500), ("operating_profit", 300), ("pretax_profit", 200), ("net_profit", 150));
        await admin.ImportAsync(Fixtures.Csv(
            ("A-CURRENT", "2024Q4", lessBad), ("B-GONE", "2023Q4", Fixtures.Insolvent), ("C-BEHIND", "2024Q3", Fixtures.Insolvent)));

        var rows = await admin.ListAsync("/portfolio");

        Assert.All(rows, row => Assert.Equal("crisis", row.Text("now.level")));
        Assert.Equal(["C-BEHIND", "A-CURRENT", "B-GONE"], rows.Select(row => row.Text("enterprise.code")));
    }

    [Fact]
    public async Task Trends_have_the_cohorts_own_quartiles_but_not_for_a_submitter()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Panel(14, 2, sectors: 1));
        var enterprises = await admin.ListAsync("/enterprises");
        var code = enterprises[0].Text("code");
        var cohort = enterprises[0].Text("cohort");
        var q1 = (await admin.GetAsync($"/cohorts/{cohort}/2024Q4")).Number("methods.life_cycle.q1");
        Assert.Equal(q1, (await admin.GetAsync($"/enterprises/{code}/trends")).Number("methods.life_cycle.1.cohort.q1"));
        Assert.Equal(q1, (await admin.GetAsync("/sectors?method=life_cycle")).Number("items.0.points.1.quartiles.q1"));

        var submitter = await admin.AsAsync("submitter", code);
        Assert.Null((await submitter.GetAsync($"/enterprises/{code}/trends")).At("methods.life_cycle.1.cohort"));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", $"/enterprises/{enterprises[1].Text("code")}/trends"));
        Assert.Equal(1, (await submitter.GetAsync("/portfolio?show=all")).Count("registered"));
    }
}
