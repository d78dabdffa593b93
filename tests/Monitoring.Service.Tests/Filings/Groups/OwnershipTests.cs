using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Groups;

public sealed class OwnershipTests(SharedService shared)
{
    [Fact]
    public async Task A_stake_holds_from_its_quarter_and_every_change_is_in_the_history()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        await Task.WhenAll(admin.FileAsync("P", "2023Q4", Sound), admin.FileAsync("S", "2023Q4", Sound));
        await admin.PatchAsync("/enterprises/S", new { owner = "P", stake = 0.4 });
        var patched = await admin.PatchAsync("/enterprises/S?wait=true", new { stake = 0.75, owned_from = "2024Q2" });
        await admin.PatchAsync("/enterprises/S", new { stake = 0.75, owned_from = "2024Q2" });

        Assert.Equal(("P", 0.75), (patched.Text("owner"), patched.Number("stake")));
        var before = await admin.GetAsync($"{Holding.Path}?period=2023Q4");
        var after = await admin.GetAsync(Holding.Path);
        Assert.Equal(("not_controlled", 1), (before.Text("members.1.standing"), before.Count("quarter.consolidated")));
        Assert.Equal((0.75, 0.5), (after.Number("members.1.effective_stake"), after.Number("members.1.assets_share")));
        Assert.Equal(1300, after.Number("quarter.minority_equity"));

        var history = await admin.ListAsync($"{Holding.Path}/history");
        Assert.Equal([2, 1], history.Select(entry => entry.List("ownership.after.links").Length));
        var then = Uri.EscapeDataString(history[1].Text("recorded_at"));
        Assert.Equal(0.4, (await admin.GetAsync($"/enterprises/S?as_of={then}")).Number("stake"));
    }

    [Fact]
    public async Task Bad_ownership_is_refused_by_its_field_with_the_rest_of_the_request()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        await admin.SubmitAsync("OUTSIDER", "2024Q4", Sound);
        await admin.PatchAsync("/enterprises/P", new { owner = "S", owned_from = "2030Q1" });
        (string Field, object Body)[] cases =
        [
            ("owner", new { name = "Renamed", owner = "P" }), ("owner", new { owner = "S" }), ("owner", new { owner = "OUTSIDER" }),
            ("owner", new { owner = "NOBODY\0" }), ("stake", new { owner = "P", stake = 80 }), ("stake", new { owner = "P", stake = 0 }),
            ("stake", new { stake = 0.5 }), ("owned_from", new { owned_from = "2024Q1" }),
            ("first_quarter", new { first_quarter = "soon" }),
            ("last_quarter", new { first_quarter = "2024Q2", last_quarter = "2024Q1" }), ("group", new { group = "", owner = "P" }),
        ];
        foreach (var (field, body) in cases)
            (await admin.SendAsync("PATCH", "/enterprises/S", body)).IsInvalid(field);

        var unchanged = await admin.PatchAsync("/enterprises/S", new { });
        Assert.Equal((null, null, Holding.Name), (unchanged["name"], unchanged["ownership"], unchanged.Text("group")));
    }

    [Fact]
    public async Task Of_concurrent_edits_that_would_close_a_circle_one_is_refused()
    {
        string[] codes = ["A", "B", "C", "D", "E", "F"];
        var admin = await shared.NewHoldingAsync(codes);
        var edits = codes.Select((code, i) => admin.StatusAsync("PATCH", $"/enterprises/{code}", new { owner = codes[(i + 1) % 6] }));

        var statuses = await Task.WhenAll(edits);
        Assert.Equal([.. Enumerable.Repeat(HttpStatusCode.OK, 5), HttpStatusCode.UnprocessableEntity], statuses.Order());
    }

    [Fact]
    public async Task When_an_owner_leaves_the_group_says_so_until_its_subsidiary_has_another()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        await admin.PatchAsync("/enterprises/S", new { owner = "P", stake = 0.8 });
        await admin.PatchAsync("/enterprises/P?wait=true", new { group = "Other" });

        var refused = await admin.SendAsync("GET", $"{Holding.Path}/assessments/2024Q4");
        Assert.Equal(HttpStatusCode.Conflict, refused.Status);
        Assert.Equal(("owner", "S"), (refused.Json.Text("gaps.0.kind"), refused.Json.Text("gaps.0.member")));

        await admin.PatchAsync("/enterprises/S?wait=true", new { owner = "" });
        Assert.Equal(8000, (await admin.GetAsync($"{Holding.Path}/assessments/2024Q4")).Number("figures.total_assets"));
    }

    [Fact]
    public async Task A_whole_ownership_replaces_only_the_version_that_was_read()
    {
        var admin = await shared.NewHoldingAsync("P", "S");
        var path = $"{Holding.Path}/ownership/S";
        var links = new[] { new { from = "2024Q1", owner = "P", stake = 0.6 } };
        var saved = await admin.PutAsync(path, new { links, last_quarter = "2025Q1", version = 0 });

        Assert.Equal(1, saved.Count("version"));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PUT", path, new { links, version = 0 }));
        (await admin.SendAsync("PUT", path, new { links = links.Concat(links) })).IsInvalid("links");
        (await admin.SendAsync("PUT", path, new { })).IsInvalid("links");
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("PUT", "/groups/other/ownership/S", new { links }));
    }

    [Fact]
    public async Task Neither_a_submitter_nor_another_tenant_learns_anything_of_the_group()
    {
        var admin = await shared.NewHoldingAsync("PARENT", "S");
        await admin.PatchAsync("/enterprises/S?wait=true", new { owner = "PARENT", stake = 0.8 });
        var submitter = await admin.AsAsync("submitter", "S");
        var stranger = await shared.NewTenantAsync();

        foreach (var path in new[] { "/enterprises", "/enterprises/S", "/enterprises/S/history", "/enterprises/S/assessments/2024Q4" })
            Assert.DoesNotContain("PARENT", await submitter.TextAsync(path), StringComparison.Ordinal);
        string[] routes = ["", "/assessments", "/assessments/2024Q4", "/worksheets/2024Q4", "/eliminations/2024Q4", "/history"];
        foreach (var path in routes.Select(route => Holding.Path + route))
        {
            Assert.Equal(HttpStatusCode.OK, await admin.StatusAsync("GET", path));
            Assert.Equal(HttpStatusCode.Forbidden, await submitter.StatusAsync("GET", path));
            Assert.Equal(HttpStatusCode.NotFound, await stranger.StatusAsync("GET", path));
        }

        Assert.Empty(await stranger.ListAsync("/groups"));
    }
}
