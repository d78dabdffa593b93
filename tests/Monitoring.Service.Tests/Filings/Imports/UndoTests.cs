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
    [InlineData("2024Q3")]
    [InlineData("2024Q4")]
    public async Task A_group_stays_with_an_enterprise_that_a_later_import_also_holds(string laterPeriod)
    {
        static string InBread(params (string Code, string Period)[] rows) => string.Join('\n',
        [
            $"enterprise,period,months,group,{string.Join(',', Sound.Keys)}",
            .. rows.Select(row => $"{row.Code},{row.Period},12,Bread,{string.Join(',', Sound.Values)}"),
        ]);

        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("ONLY-FIRST", "2024Q2", Sound);
        var first = await admin.ImportAsync(InBread(("BOTH", "2024Q3"), ("ONLY-FIRST", "2024Q3")));
        await admin.ImportAsync(InBread(("BOTH", laterPeriod)));

        var undoing = await UndoAsync(admin, first);

        Assert.Equal(["BOTH"], (await admin.ListAsync("/enterprises?group=Bread")).Select(enterprise => enterprise.Text("code")));
        var notice = Assert.Single(undoing.List("problems"), problem => problem.Text("code") == "labels-kept");
        Assert.Equal("BOTH", notice.Text("enterprise"));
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
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("GET", $"{path}/undo"));
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("POST", $"{path}/undo"));
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("POST", $"{path}/cancel"));
            Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("GET", $"{path}/problems?format=xlsx"));
        }
    }

    [Theory]
    [InlineData(0, 1, "BOTH ONLY-B")]
    [InlineData(1, 0, "BOTH ONLY-A")]
    public async Task A_statement_stays_until_every_import_that_holds_it_is_undone(int first, int second, string left)
    {
        var admin = await shared.NewTenantAsync();
        JsonNode[] imports = [await admin.ImportAsync(SoundCsv("ONLY-A", "BOTH")), await admin.ImportAsync(SoundCsv("BOTH", "ONLY-B"))];

        var undoing = await UndoAsync(admin, imports[first]);
        Assert.Equal(left.Split(' '), await ScoredAsync(admin));
        Assert.Equal([2, 1, 1, 1], Array.ConvertAll(["total", "withdrawn", "unchanged", "kept"], undoing.Count));

        Assert.Equal(2, (await UndoAsync(admin, imports[second])).Count("withdrawn"));
        Assert.Empty(await ScoredAsync(admin));
    }

    [Fact]
    public async Task A_single_filing_or_a_relabelling_holds_a_statement_and_a_dry_run_does_not()
    {
        var admin = await shared.NewTenantAsync();
        var import = await admin.ImportAsync(SoundCsv("FILED", "RELABELLED", "TRIED"));
        await admin.SubmitAsync("FILED", "2024Q4", Sound);
        await admin.SubmitAsync("RELABELLED", "2024Q4", Sound, sector: "47.11");
        await admin.ImportAsync(SoundCsv("TRIED"), "dry_run=true");

        await UndoAsync(admin, import);

        Assert.Equal(["FILED", "RELABELLED"], await ScoredAsync(admin));
        Assert.Single(await admin.ListAsync("/enterprises/FILED/history"));
    }

    [Fact]
    public async Task The_preview_says_what_will_go_and_stores_nothing()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("BACK", "2024Q4", Insolvent);
        var import = await admin.ImportAsync(SoundCsv("BACK", "BOTH", "GOES"));
        await admin.ImportAsync(SoundCsv("BOTH"));

        var preview = await admin.GetAsync($"/imports/{import.Text("id")}/undo");

        var statements = preview.List("items").Select(item => $"{item.Text("enterprise")} {item.Text("outcome")}");
        Assert.Equal(["GOES withdrawn", "BACK restated", "BOTH unchanged"], statements);
        Assert.Equal((1, 0), (preview.Count("emptied"), preview.List("warnings").Length));
        Assert.Equal(["BACK", "BOTH", "GOES"], await ScoredAsync(admin));

        string[] counts = ["withdrawn", "restated", "unchanged", "kept", "refused"];
        Assert.Equal(counts.Select(preview.Count), counts.Select((await UndoAsync(admin, import)).Count));
    }

    [Fact]
    public async Task A_later_import_of_the_first_release_is_warned_of()
    {
        var admin = await shared.NewTenantAsync();
        var import = await admin.ImportAsync(SoundCsv("A"));
        var released = StoredImports.NewJob(admin);
        await StoredImports.SaveAsync(admin, released with { Finished = true, Tally = new(Unchanged: 1) });

        Assert.Equal("repeats-unknown", (await admin.GetAsync($"/imports/{import.Text("id")}/undo")).Text("warnings.0.code"));
        Assert.Equal("repeats-unknown", (await UndoAsync(admin, import)).Text("problems.0.code"));
    }

    [Fact]
    public async Task An_emptied_enterprise_leaves_the_list_and_keeps_its_history()
    {
        var admin = await shared.NewTenantAsync();
        await UndoAsync(admin, await admin.ImportAsync(SoundCsv("A")));

        Assert.Empty(await admin.ListAsync("/enterprises"));
        Assert.Single(await admin.ListAsync("/enterprises?include_empty=true"));
        Assert.Equal(2, (await admin.ListAsync("/enterprises/A/history")).Length);

        await admin.SubmitAsync("A", "2024Q4", Sound);
        Assert.Single(await admin.ListAsync("/enterprises"));
    }

    private static string SoundCsv(params string[] codes) => Csv(codes.Select(code => (code, "2024Q4", Sound)));

    private static async Task<string[]> ScoredAsync(ApiClient client) =>
        [.. (await client.ListAsync("/assessments")).Select(row => row.Text("enterprise")).Order(StringComparer.Ordinal)];

    private static Task<JsonNode> UndoAsync(ApiClient client, JsonNode import) =>
        client.PostAsync($"/imports/{import.Text("id")}/undo?wait=true");
}
