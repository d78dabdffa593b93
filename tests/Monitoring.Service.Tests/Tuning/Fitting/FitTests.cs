using System.Net;
using System.Text.Json.Nodes;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Tuning.Fitting;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Tuning.Fitting;

public sealed class FitTests(SharedService shared, TestPostgres postgres)
{
    private static readonly string Assessment = $"/enterprises/{Failing.Codes[0]}/assessments/2024Q4";

    [Fact]
    public async Task A_fit_becomes_a_method_that_outlasts_a_change_of_policy_and_travels_as_a_file()
    {
        var (admin, other) = (await TenantAsync(Failing.Codes), await TenantAsync([]));

        var fit = await admin.PostAsync("/fits?wait=true", new { base_rate = 0.02 });

        Assert.Equal(("done", true), (fit.Text("status"), (bool)fit["adopted"]!));
        Assert.Equal(fit.Text("id"), (await admin.GetAsync("/model")).Text("fit"));
        Assert.Equal(
            fit.Number("report.cross_validated.auc"), (await admin.ListAsync("/fits")).Single().Number("report.cross_validated.auc"));
        Assert.Equal(0.02, (await WarningAsync(admin))!.Number("basis.base_rate"));
        Assert.Null(await WarningAsync(other));
        Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync("GET", $"/fits/{fit.Text("id")}"));

        await other.PutAsync("/model?wait=true", await admin.TextAsync("/model/file"));

        Assert.Equal(await admin.TextAsync("/assessments?format=csv"), await other.TextAsync("/assessments?format=csv"));
        Assert.Contains("early_warning_grade", await other.TextAsync("/assessments?format=csv"), StringComparison.Ordinal);

        await admin.PostAsync(
            "/rules", new { id = "likely", condition = new { kind = "method", method = "early_warning", level = "crisis" } });
        await admin.PostAsync("/scans?wait=true");

        Assert.Equal(
            (await admin.ListAsync("/assessments?period=2024Q4&method=early_warning&level=crisis")).Select(row => row.Text("enterprise"))
                .Order(),
            (await admin.ListAsync("/alerts?rule=likely")).Select(alert => alert.Text("enterprise")).Order());
        Assert.Equal("fitted-on-these-years", (await admin.GetAsync("/backtest")).Text("rules.likely.notes.0"));

        var policy = new { early_warning = new { base_rate = 0.1 } };
        var effect = (await admin.PostAsync("/policy/preview", new { policy })).At("effect.methods.early_warning")!;
        await admin.PutAsync("/policy?wait=true", new { version = 0, policy });

        Assert.Equal((true, 0), (effect.Count("scores_changed") > 0, effect.Count("grades_moved")));
        Assert.Equal(0.1, (await WarningAsync(admin))!.Number("basis.base_rate"));

        Assert.Equal("likely", Assert.Single((await admin.GetAsync("/model")).List("rules")).Text("id"));
        await admin.DeleteAsync("/model?wait=true");
        Assert.Null(await WarningAsync(admin));
        Assert.NotNull((await admin.GetAsync("/rules/likely"))["idle"]);
        await admin.PostAsync($"/fits/{fit.Text("id")}/adoption?wait=true");
        Assert.NotNull(await WarningAsync(admin));
    }

    [Fact]
    public async Task Each_instant_keeps_its_own_model_and_a_rebuild_gives_the_same_scores()
    {
        await using var service = await TestService.StartAsync(await postgres.CreateDatabaseAsync());
        var admin = await service.NewTenantAsync();
        await admin.ImportAsync(Failing.Statements);
        var before =
            (await admin.PutAsync($"/enterprises/{Failing.Codes[0]}/outcome", new { failed_on = "2025-06-30" })).Text("recorded_at");
        await admin.PostAsync("/outcomes", Failing.Table(Failing.Codes));
        await admin.PostAsync("/fits?wait=true");
        var (first, score) = ((await admin.GetAsync("/model")).Text("adopted_at"), (await WarningAsync(admin))!.Number("score"));
        var model = JsonNode.Parse(await admin.TextAsync("/model/file"))!;
        model["slope"] = 0.2;
        await admin.PutAsync("/model?wait=true", model.ToJsonString());
        var live = await admin.TextAsync("/assessments?format=csv");

        await service.Operator.PostAsync("/rebuilds?wait=true");

        Assert.Equal(live, await admin.TextAsync("/assessments?format=csv"));
        Assert.NotEqual(score, (await WarningAsync(admin))!.Number("score"));
        Assert.Equal(score, (await WarningAsync(admin, $"?as_of={first}"))!.Number("score"));
        Assert.Null(await WarningAsync(admin, $"?as_of={before}"));
    }

    [Fact]
    public async Task A_model_that_is_no_better_than_guessing_is_not_put_in_force()
    {
        var admin = await TenantAsync(Failing.ByChance);

        var fit = await admin.PostAsync("/fits?wait=true");

        Assert.Equal(("done", false), (fit.Text("status"), (bool)fit["adopted"]!));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/model"));
    }

    [Fact]
    public async Task Too_few_failures_or_a_bad_file_are_refused_with_the_reason()
    {
        var admin = await TenantAsync(Failing.Codes[..29]);
        (await admin.SendAsync("POST", "/fits")).IsInvalid("outcomes");
        (await admin.SendAsync("POST", "/fits", new { base_rate = 5 })).IsInvalid("base_rate");
        (await admin.SendAsync("PUT", "/model", """{"format": 9, "trees": []}""")).IsInvalid("format");
        await admin.PutAsync($"/enterprises/{Failing.Codes[29]}/outcome", new { failed_on = "2001-01-01" });

        var fit = await admin.PostAsync("/fits?wait=true");

        Assert.Equal(("refused", 1), (fit.Text("status"), fit.Count("observations.failures_unseen")));
        Assert.EndsWith("there are 29.", fit.Text("reason"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "done")]
    [InlineData(3, "failed")]
    public async Task A_fit_that_a_crash_left_is_taken_up_but_not_for_ever(int attempts, string status)
    {
        var admin = await TenantAsync(Failing.Codes);
        var left = new FitJob(Guid.CreateVersion7(), admin.Tenant, new("key", "Someone"), new(), DateTimeOffset.UtcNow);
        await using var scope = (await shared.GetAsync()).Services.CreateAsyncScope();
        await using var session = scope.ServiceProvider.GetRequiredService<IDocumentStore>().LightweightSession(admin.Tenant);
        session.Store(left with { Status = FitStatus.Running, Attempts = attempts });
        await session.SaveChangesAsync(TestContext.Current.CancellationToken);

        await ActivatorUtilities.CreateInstance<ResumeFits>(scope.ServiceProvider).RunAsync(TestContext.Current.CancellationToken);

        Assert.Equal(status, (await admin.GetAsync($"/fits/{left.Id}?wait=true")).Text("status"));
    }

    [Fact]
    public async Task A_method_defined_in_policy_appears_wherever_the_others_do()
    {
        var admin = await TenantAsync(Failing.Codes);
        var method = new
        {
            id = "scorecard",
            name = "Our scorecard",
            terms = new[] { new { weight = 100, ratio = "return_on_assets" } },
            grades = new object[] { new { id = "pass", level = "ok", bound = 0 }, new { id = "fail", level = "crisis" } },
        };

        await admin.PutAsync("/policy?wait=true", new { version = 0, policy = new { methods = new[] { method } } });

        var assessment = await admin.GetAsync(Assessment);
        Assert.Equal(100 * assessment.Number("ratios.return_on_assets.value"), assessment.Number("methods.scorecard.score"));
        Assert.Contains("scorecard", (await admin.GetAsync("/catalogue")).List("methods").Select(entry => entry.Text("id")));
        Assert.NotEmpty(await admin.ListAsync("/assessments?method=scorecard&level=crisis"));
        Assert.NotEmpty(await admin.ListAsync($"/cohorts/{assessment.Text("cohort")}/2024Q4/ranking?by=scorecard"));
        Assert.InRange((await admin.GetAsync("/backtest")).Number("methods.scorecard.hit_rate"), 0.8, 1);
    }

    private static async Task<JsonNode?> WarningAsync(ApiClient client, string query = "") =>
        (await client.GetAsync(Assessment + query)).At("methods.early_warning");

    private async Task<ApiClient> TenantAsync(string[] failed)
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Failing.Statements);
        await admin.PostAsync("/outcomes?wait=true", Failing.Table(failed));
        return admin;
    }
}
