using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Tuning.Policies;

public sealed class PolicyTests(SharedService shared)
{
    private const string Table = "/assessments?format=csv";

    private static readonly object PaperBounds = new { life_cycle = new { stage_bounds = "paper" } };

    [Fact]
    public async Task The_answer_of_a_read_can_be_edited_and_saved_and_every_version_stays()
    {
        var admin = await shared.NewTenantAsync();
        var edited = await admin.GetAsync("/policy");
        Assert.Equal((0, 10), (edited.Count("version"), edited.Count("policy.min_peers")));
        Assert.Equal(0.046, edited.Number("weights.stability.normal.consistency_ratio"), 3);

        edited["policy"]!["min_peers"] = 5;
        edited["comment"] = "Our sectors are small";
        var saved = await admin.PutAsync("/policy", edited);
        Assert.Equal(saved.ToJsonString(), (await admin.PutAsync("/policy", edited)).ToJsonString());
        await admin.PutAsync("/policy", new { version = 1, policy = PaperBounds });

        var versions = await admin.ListAsync("/policy/versions");
        Assert.Equal([2, 1, 0], versions.Select(version => version.Count("version")));
        Assert.Equal(("First admin", "Our sectors are small"), (versions[1].Text("by.name"), versions[1].Text("comment")));
        Assert.Equal("""[{"field":"min_peers","before":10,"after":5}]""", versions[1].At("changes")!.ToJsonString());
        Assert.Equal(
            [0], (await admin.ListAsync($"/policy/versions?cursor={(await admin.GetAsync("/policy/versions?limit=2")).Text("next")}"))
            .Select(version => version.Count("version")));
        Assert.Equal(10, (await admin.GetAsync("/policy")).Count("policy.min_peers"));
        Assert.Equal(5, (await admin.GetAsync("/policy/versions/1")).Count("policy.min_peers"));
        Assert.Equal(1, (await admin.GetAsync($"/policy?as_of={saved.Text("saved.recorded_at")}")).Count("version"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/policy/versions/3"));
    }

    [Fact]
    public async Task An_invalid_policy_is_refused_whole()
    {
        var admin = await shared.NewTenantAsync();
        var policy = new { min_peers = 5, financial_potential = new { tail = 5 } };
        (await admin.SendAsync("PUT", "/policy", new { version = 0, policy })).IsInvalid("financial_potential.tail");
        (await admin.SendAsync("POST", "/policy/preview", new { policy })).IsInvalid("financial_potential.tail");
        (await admin.SendAsync("PUT", "/policy", new { policy = PaperBounds })).IsInvalid("version");
        (await admin.SendAsync("PUT", "/policy", new { version = 0, min_peers = 5 })).IsInvalid("policy");
        Assert.Equal(0, (await admin.GetAsync("/policy")).Count("version"));
    }

    [Fact]
    public async Task Of_several_who_edit_one_version_exactly_one_succeeds()
    {
        var admin = await shared.NewTenantAsync();
        var replies = await Task.WhenAll(Enumerable.Range(2, 6).Select(
            peers => admin.SendAsync("PUT", "/policy", new { version = 0, policy = new { min_peers = peers } })));

        var winner = Assert.Single(replies, reply => reply.Status != HttpStatusCode.Conflict).Succeeded().Json;
        Assert.Equal(winner.ToJsonString(), (await admin.GetAsync("/policy")).ToJsonString());
        Assert.Equal(1, winner.Count("version"));
    }

    [Fact]
    public async Task A_preview_stores_nothing_and_counts_what_saving_then_moves()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 40, quarters: 2));
        async Task<string?[]> Stages() =>
            [.. (await admin.ListAsync("/assessments")).Select(row => (string?)row.At("methods.life_cycle.grade"))];
        var before = await Stages();

        var preview = await admin.PostAsync("/policy/preview", new { policy = PaperBounds });
        Assert.Equal(before, await Stages());
        await admin.PutAsync("/policy?wait=true", new { version = 0, policy = PaperBounds });

        var moved = before.Zip(await Stages()).Count(pair => pair.First != pair.Second);
        Assert.InRange(moved, 1, 79);
        Assert.Equal((80, moved), (preview.Count("effect.assessments"), preview.Count("effect.grades_moved")));
        Assert.Equal(moved, preview.List("effect.methods.life_cycle.transitions").Sum(move => move.Count("count")));
        Assert.Equal("life_cycle.stage_bounds", preview.Text("changes.0.field"));
    }

    [Fact]
    public async Task Saving_rescores_that_tenant_alone_while_reads_see_the_old_table_or_the_new()
    {
        var (admin, other, panel) = (await shared.NewTenantAsync(), await shared.NewTenantAsync(), Panel(enterprises: 120, quarters: 4));
        await Task.WhenAll(admin.ImportAsync(panel), other.ImportAsync(panel));
        var seen = new HashSet<string> { await admin.TextAsync(Table) };

        var saving = admin.PutAsync("/policy?wait=true", new { version = 0, policy = new { cohort_by = "all" } });
        while (!saving.IsCompleted)
            seen.Add(await admin.TextAsync(Table));
        await saving;

        Assert.Equal(new HashSet<string> { await other.TextAsync(Table), await admin.TextAsync(Table) },
            seen.Append(await admin.TextAsync(Table)).ToHashSet());
        Assert.All(await admin.ListAsync("/cohorts"), cohort => Assert.Equal(("all", 120), (cohort.Text("cohort"), cohort.Count("peers"))));
        Assert.Equal(8, (await other.ListAsync("/cohorts")).Length);
    }

    [Fact]
    public async Task Regrouping_more_enterprises_than_are_held_at_once_gives_what_the_policy_would_have_from_the_start()
    {
        var (late, early) = (await shared.NewTenantAsync(), await shared.NewTenantAsync());
        var (panel, regrouped) = (Panel(enterprises: 2_100, quarters: 1), new { version = 0, policy = new { cohort_by = "all" } });
        await early.PutAsync("/policy?wait=true", regrouped);
        await Task.WhenAll(late.ImportAsync(panel), early.ImportAsync(panel));

        await late.PutAsync("/policy?wait=true", regrouped);
        var back = await late.PostAsync("/policy/preview", new { policy = new { } });

        Assert.Equal(await early.TextAsync(Table), await late.TextAsync(Table));
        Assert.Equal(2_100, Assert.Single(await late.ListAsync("/cohorts")).Count("peers"));
        Assert.Equal(2_100, back.Count("effect.assessments"));
    }
}
