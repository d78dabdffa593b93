using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Reports.Rollups;

public sealed class RollupTests(SharedService shared)
{
    [Fact]
    public async Task Closed_enterprises_can_be_left_out_now_and_in_the_past()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("B", "2024Q4", Sound), ("C", "2024Q4", Insolvent)));
        var imported = (await admin.ListAsync("/enterprises/C/history"))[0].Text("recorded_at");
        await admin.PatchAsync("/enterprises/C?wait=true", new { closed = true });
        async Task<int> CountAsync(string query) => (await admin.ListAsync($"/rollups?{query}"))[0].Count("enterprises");

        Assert.Equal((3, 2, 1), (await CountAsync(""), await CountAsync("closed=false"), await CountAsync("closed=true")));
        Assert.Equal(3, await CountAsync($"closed=false&as_of={Uri.EscapeDataString(imported)}"));
    }

    [Fact]
    public async Task A_group_has_its_counts_assets_medians_and_moves_in_each_quarter()
    {
        var admin = await shared.NewTenantAsync();
        var large = Sound.ToDictionary(item => item.Key, item => 3 * item.Value);
        await admin.ImportAsync(Csv(
            ("FALLS", "2023Q4", Sound), ("FALLS", "2024Q4", Insolvent), ("RISES", "2024Q2", Insolvent), ("RISES", "2024Q4", large),
            ("OUTSIDER", "2024Q4", Insolvent)));
        await admin.PutAsync(
            "/enterprises/ABROAD/statements/2024Q4", new { months = 12, currency = "EUR", sector = "46", items = Insolvent });
        foreach (var code in new[] { "FALLS", "RISES", "ABROAD" })
            await admin.PatchAsync($"/enterprises/{code}?wait=true", new { group = "North", name = $"{code} Ltd" });

        var quarters = await admin.ListAsync("/rollups?group=North&method=stability_3");
        Assert.Equal(["2023Q4", "2024Q2", "2024Q4"], quarters.Select(rollup => rollup.Text("period")));
        var last = quarters[^1];
        Assert.Equal((3, 1, 2, 1),
            (last.Count("enterprises"), last.Count("other_currency"), last.Count("levels.crisis.count"), last.Count("grades.absolute")));
        Assert.Equal((8000, 0.25, 0.75),
            (last.Number("levels.crisis.assets"), last.Number("levels.crisis.asset_share"), last.Number("levels.ok.asset_share")));
        Assert.Equal((0, 0.5, 1, 1), (last.Number("median"), last.Number("q3"), last.Count("improved"), last.Count("worsened")));
        Assert.Equal(last.ToJsonString(), Assert.Single(await admin.ListAsync("/rollups?group=North&method=stability_3&from=2024Q3"))
            .ToJsonString());

        var moves = await admin.ListAsync("/rollups/moves?group=North&method=stability_3&from=2024Q4");
        Assert.Equal(
            ["FALLS Ltd 2023Q4 absolute crisis", "RISES Ltd 2024Q2 crisis absolute"],
            moves.Select(move => $"{move["name"]} {move["previous_period"]} {move.At("before.grade")} {move.At("after.grade")}"));

        var sectors = await admin.ListAsync("/rollups?by=cohort&from=2024Q4&method=life_cycle");
        Assert.Equal([("10", 3), ("46", 1)], sectors.Select(rollup => (rollup.Text("subject"), rollup.Count("levels.none.count"))));
        Assert.Equal((null, null), (sectors[0].At("median"), sectors[1].At("levels.none.asset_share")));
        Assert.Equal([null, "North"], (await admin.ListAsync("/rollups?by=group&from=2024Q4&to=2024Q4"))
            .Select(rollup => (string?)rollup["subject"]));
        Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", "/rollups?method=luck"));
    }

    [Fact]
    public async Task A_change_of_sector_rescores_both_cohorts()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 40, quarters: 1));
        var cohorts = (await admin.ListAsync("/cohorts")).Select(cohort => cohort.Text("cohort")).ToArray();
        await admin.SubmitAsync("MOVER", "2024Q4", Insolvent, cohorts[0]);
        async Task<IEnumerable<double>> Medians() =>
            (await admin.ListAsync("/rollups?by=cohort&tag=generated&method=financial_potential"))
                .Select(rollup => rollup.Number("median"));
        var before = await Medians();

        await admin.PatchAsync("/enterprises/MOVER?wait=true", new { sector = cohorts[1] });
        Assert.Equal(2, before.Zip(await Medians()).Count(pair => pair.First != pair.Second));
    }
}
