using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Filings.Groups.Holding;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Groups;

public sealed class EliminationTests(SharedService shared)
{
    private static readonly string Quarter = $"{Holding.Path}/eliminations/2024Q4";
    private static readonly string Assessment = $"{Holding.Path}/assessments/2024Q4";

    [Fact]
    public async Task Bad_entries_are_refused_by_their_field_and_none_is_stored()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        (string Field, object? Entry)[] cases =
        [
            ("amount", Entry("trade", "P", "S", 1000.01m)), ("amount", Entry("sales", "P", "S", -1)), ("to", Entry("sales", "P", "P", 1)),
            ("from", Entry("sales", "X", "S", 1)), ("kind", new { from = "P", to = "S", amount = 1 }), ("kind", null),
        ];
        foreach (var (field, entry) in cases)
        {
            var reply = await admin.SendAsync("PUT", Quarter, new { entries = new[] { Entry("trade", "P", "S", 500), entry } });
            reply.IsInvalid($"entries[1].{field}");
        }

        (await admin.SendAsync("PUT", Quarter, new { })).IsInvalid("entries");
        Assert.Empty((await admin.GetAsync(Quarter)).List("entries"));
    }

    [Fact]
    public async Task A_stale_edit_does_not_overwrite_anothers_and_a_repeated_one_does_no_harm()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        var first = new { entries = new[] { Entry("sales", "P", "S", 300) }, version = 0 };
        await admin.PutAsync(Quarter, first);

        Assert.Equal(1, (await admin.PutAsync(Quarter, first)).Count("version"));
        var stale = new { entries = Array.Empty<object>(), version = 0 };
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PUT", Quarter, stale));
        await admin.PutAsync(Quarter, new { entries = new[] { Entry("sales", "P", "S", 400) }, version = 1 });

        var change = (await admin.ListAsync($"{Holding.Path}/history"))[0];
        Assert.Equal((300, 400), (change.Count("eliminations.removed.0.amount"), change.Count("eliminations.added.0.amount")));
    }

    [Fact]
    public async Task A_locked_quarter_refuses_eliminations_however_they_come()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        var body = new { entries = new[] { Entry("sales", "P", "S", 300) } };
        await admin.PutAsync($"{Holding.Path}/eliminations/2025Q1", body);
        await admin.PutAsync("/periods/2024Q4/lock", new { });
        await admin.PutAsync("/periods/2025Q2/lock", new { });

        Reply[] replies =
        [
            await admin.SendAsync("PUT", Quarter, body),
            await admin.SendAsync("POST", $"{Quarter}/import", "kind,from,to,amount\nsales,P,S,1"),
            await admin.SendAsync("POST", $"{Holding.Path}/eliminations/2025Q2/copy"),
        ];
        Assert.All(replies, reply => Assert.Equal((HttpStatusCode.Conflict, true), (reply.Status, reply.Text.Contains("is locked"))));
    }

    [Fact]
    public async Task A_restatement_that_puts_an_elimination_over_its_limit_leaves_no_statement()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        await admin.PutAsync($"{Quarter}?wait=true", new { entries = new[] { Entry("trade", "P", "S", 1000) } });
        Assert.Equal(15_000, (await admin.GetAsync(Assessment)).Number("figures.total_assets"));

        await admin.FileAsync("P", "2024Q4", Sound.With(("receivables", 900)));
        var refused = await admin.SendAsync("GET", Assessment);
        Assert.Equal((HttpStatusCode.Conflict, "elimination"), (refused.Status, refused.Json.Text("gaps.0.kind")));
        Assert.Contains("which is only 900", refused.Json.Text("detail"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_table_is_imported_whole_or_not_at_all_and_the_next_quarter_can_copy_it()
    {
        const string Table = "kind,from,to,amount\nsales,P,S,300\ntrade,P,S,50\n";
        var admin = await shared.NewHoldingAsync("P", "S");
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"{Quarter}/copy"));

        var refused = await admin.SendAsync("POST", $"{Quarter}/import?name=e.csv", $"{Table}trade,P,S,5000\n");
        refused.IsInvalid("file");
        Assert.StartsWith("e.csv, row 4: The eliminations take 5,050", refused.Json.Text("detail"), StringComparison.Ordinal);
        Assert.Equal(0, (await admin.GetAsync(Quarter)).Count("version"));

        var imported = await admin.PostAsync($"{Quarter}/import", Table);
        var copied = await admin.PostAsync($"{Holding.Path}/eliminations/2025Q2/copy");
        Assert.Equal(2, imported.List("entries").Length);
        Assert.Equal(imported["entries"]!.ToJsonString(), copied["entries"]!.ToJsonString());
        Assert.Equal(HttpStatusCode.OK, await admin.StatusAsync("GET", $"{Holding.Path}/elimination-template"));
    }
}
