using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Host.Assess;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Reports.StressTests;

public sealed class StressRouteTests(SharedService shared)
{
    private static readonly object PriceWar = new { name = "Price war", prices = -0.5 };

    [Fact]
    public async Task The_service_gives_the_figures_of_the_command_now_and_as_of_then()
    {
        using var folder = new ScratchFolder();
        var panel = Panel(enterprises: 30, quarters: 5);
        await File.WriteAllTextAsync(folder["panel.csv"], panel, TestContext.Current.CancellationToken);
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(panel);
        var code = (await admin.ListAsync("/enterprises"))[0].Text("code");
        var latest = (await admin.ListAsync("/enterprises"))[0].List("periods")[^1].ToString();
        var then = Uri.EscapeDataString((await admin.GetAsync("/review")).Text("as_of"));
        async Task<string> OfflineAsync(params string[] options) =>
            (await Run.OfAsync(["stress", folder["panel.csv"], "--scenario", "recession", .. options])).Output;

        var rows = await OfflineAsync("--format", "csv");
        var summary = JsonNode.Parse(await OfflineAsync("--format", "json"));
        var detail = JsonNode.Parse(await OfflineAsync("--format", "json", "--show", code));
        Assert.Equal(31, rows.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
        Assert.Contains("funding gap", await OfflineAsync(), StringComparison.Ordinal);
        Assert.Contains("Cash in a year", await OfflineAsync("--show", code), StringComparison.Ordinal);

        async Task AssertSameAsync(string query)
        {
            Assert.Equal(rows, await admin.TextAsync($"/stress?scenario=recession&format=csv&{query}"));
            Assert.True(JsonNode.DeepEquals(summary, (await admin.GetAsync($"/stress?scenario=recession&{query}"))["results"]));
            Assert.True(
                JsonNode.DeepEquals(detail, await admin.GetAsync($"/enterprises/{code}/stress/{latest}?scenario=recession&{query}")));
        }

        await AssertSameAsync("");
        await admin.SubmitAsync(code, latest, Insolvent);
        await AssertSameAsync($"as_of={then}");
    }

    [Fact]
    public async Task It_tests_covenants_names_who_is_left_out_and_stresses_a_group()
    {
        var admin = await shared.NewTenantAsync();
        foreach (var code in new[] { "MILL", "FARM", "PEER" })
            await admin.SubmitAsync(code, "2024Q4", Sound);
        await admin.SubmitAsync("OLD", "2023Q4", Sound);
        await admin.SubmitAsync("BARE", "2024Q4", Sound.Where(item => item.Key != "cash").ToDictionary());
        await admin.PatchAsync("/enterprises/PEER", new { peer = true });
        foreach (var code in new[] { "MILL", "FARM" })
            await admin.PatchAsync($"/enterprises/{code}?wait=true", new { group = "agro" });
        await admin.PostAsync("/covenants", new { enterprise = "MILL", name = "Net worth", measure = "equity", min = 5000 });

        // Half of the revenue of 12,000 goes. Tax falls by 540, and receivables by 750: 2,100 + 2,500 − 6,000 + 540 + 750 = −110.
        var many = (await admin.PostAsync("/stress?period=2024Q4", PriceWar))["results"]!;
        Assert.Equal((2, 220, 0), (many.Count("enterprises"), many.Number("stressed.funding_gap"), many.Number("baseline.funding_gap")));
        Assert.Equal((1, 0), (many.Count("stressed.breaches"), many.Count("baseline.breaches")));
        Assert.Equal(["cash BARE", "no-statement OLD"], many.List("left_out").Select(left => $"{left["reason"]} {left["examples"]![0]}"));
        Assert.Equal(4, (await admin.PostAsync("/stress?peers=true", PriceWar)).Count("results.enterprises"));

        Assert.Equal(3, (await admin.PostAsync("/stress?cohort=C", PriceWar)).Count("results.enterprises"));
        Assert.Equal("nobody-matches", (await admin.PostAsync("/stress?group=Agro", PriceWar)).List("notices").Single().Text("code"));

        var one = await admin.PostAsync("/enterprises/MILL/stress/2024Q4", PriceWar);
        Assert.Equal(
            ("met", "breached"), (one.List("covenants")[0].Text("baseline.state"), one.List("covenants")[0].Text("stressed.state")));
        Assert.Equal(220, (await admin.PostAsync("/groups/agro/stress/2024Q4", PriceWar)).Number("stressed.funding_gap"));

        var bare = await admin.SendAsync("POST", "/enterprises/BARE/stress/2024Q4", PriceWar);
        Assert.Equal(HttpStatusCode.Conflict, bare.Status);
        Assert.Contains("cash", bare.Json.Text("detail"), StringComparison.Ordinal);
        (await admin.SendAsync("POST", "/stress", new { volume = -20 })).IsInvalid("volume");
    }

    [Fact]
    public async Task A_saved_scenario_has_versions_a_past_and_a_place_in_backups()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        var first = await admin.PutAsync("/scenarios/war?version=0", PriceWar);
        await admin.PutAsync("/scenarios/war?version=1", new { prices = -0.1 });
        async Task<double> GapAsync(string query) =>
            (await admin.GetAsync($"/stress?scenario=war&{query}")).Number("results.stressed.funding_gap");

        Assert.Equal((0, 110), (await GapAsync(""), await GapAsync($"as_of={Uri.EscapeDataString(first.Text("saved_at"))}")));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PUT", "/scenarios/war?version=1", PriceWar));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PUT", "/scenarios/recession", PriceWar));
        Assert.Equal(HttpStatusCode.NotFound, await (await shared.NewTenantAsync()).StatusAsync("GET", "/scenarios/war"));

        await admin.PutAsync("/scenarios/gone", PriceWar);
        await admin.DeleteAsync("/scenarios/gone");
        var restored = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        Assert.Equal(await admin.TextAsync("/scenarios"), await restored.TextAsync("/scenarios"));
        Assert.Equal([true, false], (await restored.ListAsync("/scenarios/gone/history")).Select(revision => revision["scenario"] is null));
    }

    [Fact]
    public async Task A_submitter_stresses_only_its_own_enterprise_and_sees_no_saved_scenario()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        await admin.SubmitAsync("SISTER", "2024Q4", Sound);
        await admin.PutAsync("/scenarios/war", PriceWar);
        var submitter = await admin.AsAsync("submitter", "MILL");

        Assert.All(await submitter.ListAsync("/scenarios"), scenario => Assert.True((bool)scenario["ready_made"]!));
        Assert.Equal(HttpStatusCode.OK, await submitter.StatusAsync("GET", "/enterprises/MILL/stress/2024Q4?scenario=recession"));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", "/enterprises/MILL/stress/2024Q4?scenario=war"));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", "/enterprises/SISTER/stress/2024Q4?scenario=recession"));
    }

    [Fact]
    public async Task A_what_if_says_which_totals_it_left_as_they_were()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        async Task<IEnumerable<string>> UnmovedAsync(object changes) =>
            (await admin.PostAsync("/enterprises/MILL/what-if/2024Q4", new { changes })).List("unmoved_totals").Select(
                notice => notice.Text("field"));

        Assert.Equal(["operating_profit", "net_profit"], await UnmovedAsync(new { revenue = 9600 }));
        Assert.Equal(["current_assets"], await UnmovedAsync(new { cash = 100 }));
        Assert.Empty(await UnmovedAsync(new { revenue = 12000 }));
    }
}
