using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Reports.History;

public sealed class HistoryTests(SharedService shared)
{
    private const string Potential = "methods.financial_potential";

    [Fact]
    public async Task The_history_as_of_an_instant_has_no_later_event()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        var submitted = (await admin.ListAsync("/enterprises/A/history"))[^1].Text("recorded_at");

        var then = await admin.ListAsync($"/enterprises/A/history?as_of={Uri.EscapeDataString(submitted)}");

        Assert.Equal("statement_submitted", Assert.Single(then).Text("event"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/enterprises/A/history?as_of=2000-01-01"));
    }

    [Fact]
    public async Task History_tells_who_changed_what_and_what_a_restatement_did_to_each_score()
    {
        var admin = await TenantWithPeersAsync();
        var clerk = await admin.AsAsync("submitter", "A");
        await admin.SubmitAsync("A", "2023Q4", Sound);
        await admin.SubmitAsync("A", "2024Q4", Sound);
        var before = await admin.AssessmentAsync("A", "2024Q4");
        var restated = await clerk.SubmitAsync("A", "2024Q4", Sound.With(("cash", 100), ("net_profit", -50), ("headcount", 12)));
        var after = await admin.AssessmentAsync("A", "2024Q4");
        await admin.SubmitAsync("LATE", "2024Q4", Insolvent);
        await admin.DeleteAsync("/enterprises/A/statements/2023Q4");
        await admin.PatchAsync("/enterprises/A?wait=true", new { sector = "46", closed = true });

        var history = await admin.ListAsync("/enterprises/A/history");
        Assert.Equal(
            ["enterprise_described", "statement_withdrawn", "statement_restated", "statement_submitted", "statement_submitted"],
            history.Select(entry => entry.Text("event")));
        Assert.Equal(["sector 10.71 46", "closed false true"], Changes(history[0], "labels", "field"));
        Assert.Contains("revenue 12000 ", Changes(history[1], "items", "id"));
        Assert.Equal(["cash 2100 100", "headcount  12", "net_profit 2500 -50"], Changes(history[2], "items", "id"));
        Assert.Equal(("A submitter", restated.Text("recorded_at")), (history[2].Text("by.name"), history[2].Text("recorded_at")));
        foreach (var (method, change) in history[2]["scores"]!.AsObject())
        {
            Assert.Equal((double?)before.At($"methods.{method}.score"), (double?)change!.At("before.score"));
            Assert.Equal((double?)after.At($"methods.{method}.score"), (double?)change!.At("after.score"));
        }

        Assert.True(history[2].Number("scores.financial_potential.change") < 0);
        var first = await admin.GetAsync("/enterprises/A/history?period=2023Q4&limit=1");
        var second = await admin.GetAsync($"/enterprises/A/history?period=2023Q4&limit=1&cursor={first.Text("next")}");
        Assert.Equal((4, 1, null), (first.Count("items.0.number"), second.Count("items.0.number"), second.At("next")));
    }

    [Fact]
    public async Task A_move_between_instants_is_split_by_what_caused_it()
    {
        var admin = await TenantWithPeersAsync();
        async Task<double> Score() => (await admin.AssessmentAsync("A", "2024Q4")).Number($"{Potential}.score");
        Task<JsonNode> Since(string time) => admin.GetAsync($"/enterprises/A/movements/2024Q4?since={time}");
        var (start, first) = ((await admin.SubmitAsync("A", "2024Q4", Sound)).Text("recorded_at"), await Score());

        var joined = (await admin.SubmitAsync("LATE", "2024Q4", Insolvent)).Text("recorded_at");
        var byPeers = await Since(start);
        Assert.Equal("peers", byPeers.Text($"{Potential}.cause"));
        Assert.Equal(await Score() - first, byPeers.Number($"{Potential}.split.peers"), 12);

        var saved =
            await admin.PutAsync("/policy?wait=true", new { version = 0, policy = new { financial_potential = new { tail = 0.2 } } });
        Assert.Equal("policy", (await Since(joined)).Text($"{Potential}.cause"));

        await admin.SubmitAsync("A", "2024Q4", Sound.With(("cash", 10)));
        var own = await Since(saved.Text("saved.recorded_at"));
        Assert.Equal(("own", "cash_ratio", "cash"),
            (own.Text($"{Potential}.cause"), own.Text($"{Potential}.indicators.0.id"), own.Text("figures.0.id")));

        var all = await Since(start);
        var shares = all.At($"{Potential}.split")!.AsObject().Select(share => (double)share.Value!).ToList();
        Assert.DoesNotContain(0, shares);
        Assert.Equal(await Score() - first, shares.Sum(), 12);
        Assert.Equal((0, 1), (all.Count("from.policy_version"), all.Count("to.policy_version")));
    }

    [Fact]
    public async Task A_move_between_quarters_is_from_the_previous_statement_unless_told_otherwise()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2022Q4", Insolvent), ("A", "2023Q4", Sound), ("A", "2024Q4", Insolvent)));

        var fall = await admin.GetAsync("/enterprises/A/movements/2024Q4");
        Assert.Equal(("2023Q4", "critical"), (fall.Text("from.period"), fall.Text("methods.bankruptcy_warning.after.grade")));
        Assert.Equal(fall.Number("methods.bankruptcy_warning.change"), fall.Number("methods.bankruptcy_warning.split.own"), 12);
        Assert.Empty((await admin.GetAsync("/enterprises/A/movements/2024Q4?from_period=2022Q4")).List("figures"));
        foreach (var absent in new[] { "2022Q4", "2021Q4", "2024Q4?from_period=2020Q1", "2024Q4?since=2001-01-01" })
            Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", $"/enterprises/A/movements/{absent}"));

        var analysis = await admin.GetAsync("/enterprises/A/analysis/2024Q4");
        var cash = analysis.List("lines").Single(line => line.Text("id") == "cash");
        Assert.Equal((-2090, 0.2625), (cash.Number("change"), cash.Number("share_before")));
        Assert.Equal(("crisis", "absolute"),
            (analysis.Text("tables.methods.stability_3.grade"), analysis.Text("tables_before.methods.stability_3.grade")));
        (await admin.SendAsync("GET", "/enterprises/A/analysis/2023Q4?against=2024Q4")).IsInvalid("against");
    }

    [Fact]
    public async Task A_method_that_a_policy_adds_is_in_its_preview_and_its_movement_but_not_in_the_past()
    {
        var admin = await shared.NewTenantAsync();
        var start = (await admin.SubmitAsync("A", "2024Q4", Sound)).Text("recorded_at");
        var card = new { id = "card", name = "Scorecard", terms = new[] { new { weight = 2, ratio = "current_ratio" } } };
        var edit = new { version = 0, policy = new { methods = new[] { card } } };

        Assert.Equal(1, (await admin.PostAsync("/policy/preview", edit)).Count("effect.methods.card.scores_changed"));
        await admin.PutAsync("/policy?wait=true", edit);
        var move = (await admin.GetAsync($"/enterprises/A/movements/2024Q4?since={start}")).At("methods.card")!;
        Assert.Equal((null, 5, "policy"), (move.At("before.score"), move.Number("after.score"), move.Text("cause")));
        Assert.Equal(5, (await admin.GetAsync("/rollups?method=card")).Number("items.0.median"));
        Assert.Null((await admin.GetAsync($"/enterprises/A/assessments/2024Q4?as_of={start}")).At("methods.card"));
    }

    [Fact]
    public async Task A_submitter_learns_no_peers_name_or_figures()
    {
        var admin = await TenantWithPeersAsync();
        var clerk = await admin.AsAsync("submitter", "A");
        await clerk.SubmitAsync("A", "2023Q4", Sound);
        await clerk.SubmitAsync("A", "2024Q4", Sound);
        var now = (await clerk.SubmitAsync("A", "2024Q4", Sound.With(("operating_profit", 100)))).Text("recorded_at");
        var norms = (await admin.AssessmentAsync("A", "2024Q4")).List($"{Potential}.parts").Single(part => part.Text("id") == "net_margin");

        foreach (var route in new[] { "history?", "movements/2024Q4?", $"analysis/2024Q4?as_of={now}", $"assessments/2024Q4?as_of={now}" })
        {
            var answer = await clerk.TextAsync($"/enterprises/A/{route}");
            Assert.All(
                new[] { "PEER", "industry_margin", norms.At("basis.hi")!.ToJsonString() }, secret => Assert.DoesNotContain(secret, answer));
            Assert.Equal(HttpStatusCode.NotFound, await clerk.StatusAsync("GET", $"/enterprises/PEER1/{route}"));
        }

        Assert.Equal(["A", "A"], (await clerk.ListAsync($"/assessments?as_of={now}")).Select(row => row.Text("enterprise")));
        Assert.Empty(await clerk.ListAsync($"/assessments?enterprise=PEER1&as_of={now}"));
        Assert.Equal(HttpStatusCode.NotFound, await clerk.StatusAsync("GET", $"/enterprises/PEER1?as_of={now}"));
        Assert.Equal(HttpStatusCode.NotFound, await clerk.StatusAsync("POST", "/enterprises/PEER1/what-if/2024Q4", new { }));

        var whatIf = await clerk.PostAsync("/enterprises/A/what-if/2024Q4", new { });
        Assert.All(new[] { "PEER", "industry_margin", "financial_potential", "life_cycle" }, secret =>
            Assert.DoesNotContain(secret, whatIf.ToJsonString()));
        Assert.Null(whatIf.List("targets").Single(target => target.Text("id") == "operating_margin").At("bound"));
    }

    /// <summary>Eleven peers in 10.71, for 2024Q4.</summary>
    internal static string Peers() => Csv(Enumerable.Range(1, 11).Select(i => (
        $"PEER{i}", "2024Q4",
        Sound.With(("cash", 190 * i), ("equity", 5200 - (90 * i)), ("current_liabilities", 1900 + (i * i)),
            ("net_profit", 331 * i), ("revenue", 11_000 + i)))));

    private static IEnumerable<string> Changes(JsonNode entry, string list, string name) =>
        entry.List(list).Select(change => $"{change[name]} {change["before"]} {change["after"]}");

    private async Task<ApiClient> TenantWithPeersAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Peers());
        return admin;
    }
}
