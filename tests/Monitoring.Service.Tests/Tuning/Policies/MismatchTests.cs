using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Monitoring.Analysis.Policies;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Tuning.Policies;

/// <summary>What does not fit the tenant is mapped, refused or named; it is never passed over in silence.</summary>
public sealed class MismatchTests(SharedService shared)
{
    [Fact]
    public async Task Dropping_a_method_names_the_rules_that_it_idles_and_a_stale_version_is_noticed()
    {
        var admin = await shared.NewTenantAsync();
        var methods = new[] { new { id = "own", name = "Own", terms = new[] { new { weight = 1, ratio = "current_ratio" } } } };
        await admin.PutAsync("/policy", new { version = 0, policy = new { methods } });
        await admin.PostAsync("/rules", new { id = "mine", condition = new { kind = "method", method = "own", score = 1 } });

        var kept = await admin.PostAsync("/policy/preview", new { version = 0, policy = new { methods } });
        var dropped = await admin.PostAsync("/policy/preview", new { version = 1, policy = new { } });
        var saved = await admin.PutAsync("/policy", new { version = 1, policy = new { } });

        Assert.Equal("stale-version", Assert.Single(kept.List("problems")).Text("code"));
        Assert.All([dropped, saved], answer => Assert.Contains("rule 'mine'", Assert.Single(answer.List("problems")).Text("message")));
    }

    [Fact]
    public async Task A_preview_names_sectors_and_enterprises_that_the_tenant_lacks()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        var items = JsonSerializer.Serialize(Normative.Default.Items);

        var preview = await admin.PostAsync("/policy/preview", JsonNode.Parse($$$"""
            {"policy": {
              "bankruptcy_warning": {"sector_margins": [
                {"sector": "C", "year": 2024, "operating_margin": 0.1}, {"sector": "47", "year": 2024, "operating_margin": 0.1}]},
              "dynamic_normative": {"normatives": [
                {"enterprise": "A", "items": {{{items}}} }, {"enterprise": "Z", "items": {{{items}}} },
                {"sector": "10", "items": {{{items}}} }, {"sector": "11", "items": {{{items}}} }]}
            } }
            """));

        Assert.Equal(
            [
                "bankruptcy_warning.sector_margins[1].sector", "dynamic_normative.normatives[1].enterprise",
                "dynamic_normative.normatives[3].sector",
            ],
            preview.List("problems").Select(problem => problem.Text("field")));
    }

    [Fact]
    public async Task A_sector_as_filed_names_its_cohort_and_a_backward_span_is_refused()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        await admin.SubmitAsync("B", "2024Q4", Sound, "47.11");

        foreach (var route in new[] { "/assessments?", "/assessments?peer=false&", "/cohorts?", "/rollups?by=group&", "/enterprises?" })
        {
            var mapped = Assert.Single(await admin.ListAsync($"{route}cohort=10.71"));
            Assert.Equal(Assert.Single(await admin.ListAsync($"{route}cohort=10")).ToJsonString(), mapped.ToJsonString());
        }

        Assert.Equal(await admin.TextAsync("/cohorts/10/2024Q4"), await admin.TextAsync("/cohorts/10.71/2024Q4"));
        foreach (var route in new[] { "/rollups", "/rollups/moves", "/benchmarks/export" })
            Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", $"{route}?from=2025Q4&to=2024Q1"));
    }

    [Fact]
    public async Task A_benchmark_counts_what_it_leaves_out_and_its_import_names_what_it_does_not_cover()
    {
        var (regulator, holding) = (await shared.NewTenantAsync(), await shared.NewTenantAsync());
        await regulator.ImportAsync(Csv(Enumerable.Range(0, 20).Select(number => ($"E{number}", "2024Q4", Sound))));
        await regulator.SubmitAsync("SHOP", "2024Q4", Sound, "47.11");
        await holding.SubmitAsync("A", "2024Q4", Sound);
        await holding.SubmitAsync("B", "2024Q4", Sound, "47.11");

        var file = await regulator.TextAsync("/benchmarks/export");
        var imported = await holding.PostAsync("/benchmarks", file);

        Assert.Equal(1, JsonNode.Parse(file)!.Count("left_out"));
        Assert.EndsWith("does not cover them: 47 (2024Q4).", Assert.Single(imported.List("problems")).Text("message"));
    }

    [Fact]
    public async Task A_rule_on_early_warning_says_that_there_is_no_model()
    {
        var reply = await (await shared.NewTenantAsync()).SendAsync(
            "POST", "/rules", new { id = "risk", condition = new { kind = "method", method = "early_warning", level = "crisis" } });

        reply.IsInvalid("condition.method");
        Assert.Contains("no model is in force", reply.Text);
    }

    [Fact]
    public async Task A_backtest_counts_the_failures_that_were_just_recorded()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(Enumerable.Range(1, 5).Select(number => ($"E{number}", "2023Q4", Sound))));

        foreach (var count in Enumerable.Range(1, 4))
        {
            await admin.PostAsync("/outcomes", $"enterprise,failed_on\nE{count},2024-06-30\n");
            Assert.Equal(count, (await admin.GetAsync("/backtest")).Count("observations.failures"));
        }
    }
}
