using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Tuning.Benchmarks;

public sealed class BenchmarkTests(SharedService shared)
{
    private const string Code = "GEN-000001";

    [Fact]
    public async Task A_holding_scores_against_a_regulators_benchmark_until_it_removes_it()
    {
        var (regulator, holding, panel) =
            (await shared.NewTenantAsync(), await shared.NewTenantAsync(), Panel(30, quarters: 6, sectors: 1));
        await regulator.ImportAsync(panel);
        await holding.ImportAsync(string.Join('\n', panel.Split('\n').Where((line, number) => number == 0 || line.Contains(Code))));
        var file = await regulator.TextAsync("/benchmarks/export?name=Register&from=2024Q3");
        Assert.DoesNotContain("GEN-", file);
        Assert.Null((await holding.AssessmentAsync(Code, "2024Q4")).At("methods.life_cycle.score"));

        var imported = await holding.PostAsync("/benchmarks?wait=true", file);
        var (full, alone) = (await regulator.AssessmentAsync(Code, "2024Q4"), await holding.AssessmentAsync(Code, "2024Q4"));
        foreach (var method in new[] { "life_cycle", "financial_potential", "bankruptcy_warning" })
        {
            Assert.Equal(full.Number($"methods.{method}.score"), alone.Number($"methods.{method}.score"));
            Assert.Contains("benchmark", alone.List($"methods.{method}.notes").Select(note => (string?)note));
        }

        var justBefore = ((DateTimeOffset)imported["recorded_at"]!).AddMilliseconds(-1).UtcDateTime;
        var movement = await holding.GetAsync($"/enterprises/{Code}/movements/2024Q4?since={justBefore:O}");
        Assert.Equal(("peers", 0), (movement.Text("methods.life_cycle.cause"), movement.Count("to.policy_version")));
        Assert.Equal((1, "Register", 30), (alone.Count("peers"), alone.Text("benchmark.name"), alone.Count("benchmark.peers")));
        Assert.Null((await holding.AssessmentAsync(Code, "2024Q2")).At("benchmark"));

        using var form = new MultipartFormDataContent { { new StringContent(file), "file", "register.json" } };
        Assert.Equal(imported.ToJsonString(), (await holding.PostAsync("/benchmarks", form)).ToJsonString());
        Assert.Equal(imported.ToJsonString(), Assert.Single(await holding.ListAsync("/benchmarks")).ToJsonString());
        Assert.Equal(HttpStatusCode.NotFound, await regulator.StatusAsync("DELETE", $"/benchmarks/{imported.Text("id")}"));

        await holding.DeleteAsync($"/benchmarks/{imported.Text("id")}?wait=true");
        Assert.Null((await holding.AssessmentAsync(Code, "2024Q4")).At("methods.life_cycle.score"));
        Assert.Empty(await holding.ListAsync("/benchmarks"));
    }

    [Fact]
    public async Task Small_cohorts_are_not_exported_and_a_bad_file_is_not_imported()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 19, quarters: 1, sectors: 1));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/benchmarks/export"));

        (await admin.SendAsync("POST", "/benchmarks", """{"format": 2}""")).IsInvalid("format");
        (await admin.SendAsync("POST", "/benchmarks", """{"format": 1}""")).IsInvalid("cohorts");
        Assert.Equal(HttpStatusCode.UnprocessableEntity, await admin.StatusAsync("POST", "/benchmarks", "enterprise,period"));
        Assert.Empty(await admin.ListAsync("/benchmarks"));
    }

    [Fact]
    public async Task A_benchmark_that_can_serve_no_cohort_says_why()
    {
        var regulator = await shared.NewTenantAsync();
        await regulator.ImportAsync(Panel(20, quarters: 1, sectors: 1));
        var holding = await shared.NewTenantAsync();
        await holding.SubmitAsync("A", "2024Q4", Sound, sector: "IT & Telecom");
        var imported = await holding.PostAsync("/benchmarks?wait=true", await regulator.TextAsync("/benchmarks/export"));
        Assert.Equal("benchmark-no-sector", imported.List("problems")[0].Text("code"));

        await holding.SubmitAsync("B", "2020Q4", Sound);
        Assert.Equal(["benchmark-no-quarter"], await ProblemsAsync());
        await holding.SubmitAsync("B", "2024Q4", Sound);
        Assert.Empty(await ProblemsAsync());

        async Task<IEnumerable<string>> ProblemsAsync() =>
            Assert.Single(await holding.ListAsync("/benchmarks")).List("problems").Select(problem => problem.Text("code"));
    }
}
