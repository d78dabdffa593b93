using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Imports;

public sealed class UndoTests(SharedService shared)
{
    private const string Table = "/assessments?format=csv&ratios=true";

    [Fact]
    public async Task Every_score_goes_back_to_what_it_was_by_new_events()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(200, 2));
        var before = await admin.TextAsync(Table);
        var mistake = await admin.ImportAsync(Panel(300, 3, seed: 2));

        var undoing = await UndoAsync(admin, mistake);

        Assert.Equal(("done", 900, 500, 400),
            (undoing.Text("status"), undoing.Count("total"), undoing.Count("withdrawn"), undoing.Count("restated")));
        Assert.Equal(before, await admin.TextAsync(Table));
        Assert.Equal(undoing.Text("id"), (await admin.GetAsync("/enterprises/GEN-000001/statements/2024Q4")).Text("import"));
        Assert.Equal(undoing.Text("id"), (await UndoAsync(admin, mistake)).Text("id"));
        Assert.Equal(undoing.Text("id"), (await admin.GetAsync($"/imports/{mistake.Text("id")}")).Text("undone_by"));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"/imports/{undoing.Text("id")}/undo"));
    }

    [Fact]
    public async Task What_was_filed_since_is_left_and_named()
    {
        var admin = await shared.NewTenantAsync();
        var import = await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("B", "2024Q4", Sound)));
        await admin.SubmitAsync("B", "2024Q4", Insolvent);

        var undoing = await UndoAsync(admin, import);

        Assert.Equal((1, 1), (undoing.Count("withdrawn"), undoing.Count("unchanged")));
        Assert.Equal(("changed-since", "B"), (undoing.Text("problems.0.code"), undoing.Text("problems.0.enterprise")));
        Assert.Equal(0.1, Assert.Single(await admin.ListAsync("/assessments?ratios=true")).Number("ratios.current_ratio.value"));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public async Task Undone_figures_never_come_back_whatever_the_order(int first, int second)
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        var before = await admin.TextAsync(Table);
        JsonNode[] imports = [await admin.ImportAsync(Csv(("A", "2024Q4", Insolvent))),
            await admin.ImportAsync(Csv(("A", "2024Q4", Sound.With(("cash", 5)))))];

        await UndoAsync(admin, imports[first]);
        await UndoAsync(admin, imports[second]);

        Assert.Equal(before, await admin.TextAsync(Table));
    }

    [Theory]
    [InlineData("true", "false")]
    [InlineData("false", "true")]
    public async Task An_import_with_the_wrong_peer_mark_can_be_made_again(string wrong, string right)
    {
        var (admin, file) = (await shared.NewTenantAsync(), Csv(("A", "2024Q4", Sound)));
        await UndoAsync(admin, await admin.ImportAsync(file, $"peer={wrong}"));

        Assert.Equal(1, (await admin.ImportAsync(file, $"peer={right}")).Count("accepted"));
        Assert.Equal(right, (await admin.GetAsync("/enterprises/A"))["peer"]!.ToJsonString());
    }

    [Fact]
    public async Task Undoing_takes_back_the_peer_mark_and_keeps_a_later_name()
    {
        var admin = await shared.NewTenantAsync();
        var import = await admin.ImportAsync(Csv(("A", "2024Q4", Sound)), "peer=true");
        await admin.PatchAsync("/enterprises/A", new { name = "Bakery" });
        await UndoAsync(admin, import);

        await admin.SubmitAsync("A", "2024Q4", Sound);
        var enterprise = await admin.GetAsync("/enterprises/A");
        Assert.Equal(("Bakery", false), (enterprise.Text("name"), (bool)enterprise["peer"]!));
    }

    [Fact]
    public async Task Only_those_who_see_an_import_can_undo_it()
    {
        var admin = await shared.NewTenantAsync();
        var path = $"/imports/{(await admin.ImportAsync(Csv(("A", "2024Q4", Sound)))).Text("id")}";

        foreach (var other in new[] { await shared.NewTenantAsync(), await admin.AsAsync("submitter", "A") })
        {
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("POST", $"{path}/undo"));
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("GET", $"{path}/problems?format=xlsx"));
        }
    }

    private static Task<JsonNode> UndoAsync(ApiClient client, JsonNode import) =>
        client.PostAsync($"/imports/{import.Text("id")}/undo?wait=true");
}
