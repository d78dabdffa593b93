using System.Net;
using Monitoring.Service.Tests.Reports.History;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Reports.WhatIf;

public sealed class WhatIfTests(SharedService shared)
{
    [Fact]
    public async Task Changed_figures_get_the_assessment_that_submitting_them_gives_and_nothing_is_stored()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(HistoryTests.Peers());
        await admin.SubmitAsync("A", "2024Q4", Sound);
        var (table, now) = (await admin.TextAsync("/assessments"), await admin.AssessmentAsync("A", "2024Q4"));

        var changes =
            new Dictionary<string, decimal?> { ["cash"] = 200, ["net_profit"] = 9000, ["depreciation"] = 5, ["inventories"] = null };
        var answer = await admin.PostAsync("/enterprises/A/what-if/2024Q4", new { changes });
        Assert.Equal(table, await admin.TextAsync("/assessments"));
        Assert.Single(await admin.ListAsync("/enterprises/A/history"));
        Assert.Equal(now.Number("methods.financial_potential.score"), answer.Number("scores.financial_potential.before.score"));

        var target = Assert.Single(answer.List("targets"), target => target.Text("id") == "absolute_liquidity");
        Assert.Equal((0.1, 0.2), (target.Number("value"), target.Number("bound")));

        var items = Sound.With(("cash", 200), ("net_profit", 9000), ("depreciation", 5)).Where(item => item.Key != "inventories");
        await admin.SubmitAsync("A", "2024Q4", items.ToDictionary());
        Assert.Equal((await admin.AssessmentAsync("A", "2024Q4")).ToJsonString(), answer["assessment"]!.ToJsonString());
    }

    [Fact]
    public async Task A_budget_of_a_newcomer_is_compared_with_the_latest_quarter_that_peers_have_filed()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(HistoryTests.Peers());
        var statement = new { months = 12, sector = "10.13", items = Insolvent };

        var answer = await admin.PostAsync("/enterprises/NEW/what-if/2999Q1", new { statement });
        Assert.Equal(("2024Q4", 12), (answer.Text("peers_period"), answer.Count("assessment.peers")));
        Assert.Equal((null, "crisis"),
            (answer.At("scores.financial_potential.before.score"), answer.Text("scores.financial_potential.after.grade")));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/enterprises/NEW"));
        Assert.Equal(1, (await admin.PostAsync("/enterprises/NEW/what-if/2999Q1", new { statement, peers_period = "2020Q1" }))
            .Count("assessment.peers"));
    }

    [Fact]
    public async Task What_could_not_be_submitted_is_refused_the_same_way()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        Task<Reply> Ask(object body) => admin.SendAsync("POST", "/enterprises/A/what-if/2024Q4", body);

        (await Ask(new { changes = new { equity = 9000 } })).IsInvalid("noncurrent_liabilities");
        (await Ask(new { changes = new { luck = 1 } })).IsInvalid("luck");
        (await Ask(new { changes = new { cash = 1 }, statement = new { months = 12, items = Sound } })).IsInvalid("changes");
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("POST", "/enterprises/A/what-if/2024Q3", new { }));
    }
}
