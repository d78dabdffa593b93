using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;
using Monitoring.Service.Tests.Tuning.Fitting;

namespace Monitoring.Service.Tests.Core.Heavy;

public sealed class HeavyRouteTests(SharedService shared)
{
    private const string Past = "as_of=2999-01-01";

    [Fact]
    public async Task Heavy_requests_wait_and_then_answer_while_light_ones_and_other_tenants_pass()
    {
        var admin = await shared.NewTenantAsync();
        var other = await shared.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Panel(enterprises: 30, quarters: 2, sectors: 1));
        (string Kind, string Path, object? Body)[] heavy =
        [
            ("backtest", "/backtest", null), ("policy_preview", "/policy/preview", new { policy = new { } }),
            ("rule_trial", "/rule-trials", new { condition = new { kind = "method", method = "rating", level = "crisis" } }),
            ("scenario", "/stress", null), ("review", "/review?by=sector", null), ("benchmark", "/benchmarks/export", null),
            ("assessments", "/assessments?format=csv", null), ("assessments", $"/assessments?{Past}", null),
            ("portfolio", $"/portfolio?{Past}", null), ("cohorts", $"/cohorts?{Past}", null), ("flags", $"/flags?{Past}", null),
            ("cases", "/cases?format=xlsx", null), ("filings", $"/filings?{Past}", null), ("rates", $"/rates?{Past}", null),
            ("backup", "/backup", null),
        ];
        var table = await admin.TextAsync("/assessments?format=csv");

        using var held = await HeldPlaces.OfAsync(admin);
        var asked = Array.ConvertAll(heavy, each => admin.SendAsync(each.Body is null ? "GET" : "POST", each.Path, each.Body));
        var waiting = await WaitingAsync(admin, heavy.Length);

        Assert.Equal(heavy.Select(each => each.Kind).Order(), waiting.Select(request => request.Text("kind")).Order());
        Assert.All(waiting, request => Assert.Equal(("waiting", true), (request.Text("status"), request.Count("place") > 0)));
        Assert.True(Gauges.Read(await shared.GetAsync(), "monitoring.heavy.waiting") >= heavy.Length);
        Assert.True(Gauges.Read(await shared.GetAsync(), "monitoring.heavy.running") >= 1);
        Assert.Equal(60, (await admin.ListAsync("/assessments")).Length);
        await other.GetAsync("/backtest");

        held.Dispose();
        var replies = await Task.WhenAll(asked);
        Assert.All(replies, reply => reply.Succeeded());
        Assert.Equal(table, replies.Single(reply => reply.ContentType == "text/csv").Text);
        await WaitingAsync(admin, 0);
    }

    [Fact]
    public async Task Anyone_cancels_their_own_and_only_an_admin_those_of_others()
    {
        var admin = await shared.NewTenantAsync();
        var stranger = await shared.NewTenantAsync();
        var analyst = await admin.AsAsync("analyst");
        var viewer = await admin.AsAsync("viewer");
        var submitter = await admin.AsAsync("submitter", "A");
        using var held = await HeldPlaces.OfAsync(admin);
        var backtest = viewer.SendAsync("GET", "/backtest");
        var ofViewer = CancelPath((await WaitingAsync(admin, 1))[0]);
        var export = submitter.SendAsync("GET", "/assessments?format=csv");
        await WaitingAsync(analyst, 2);

        Assert.Empty(await stranger.ListAsync("/heavy-requests"));
        Assert.Equal(HttpStatusCode.NotFound, await stranger.StatusAsync("POST", ofViewer));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("POST", ofViewer));
        Assert.Equal(HttpStatusCode.Forbidden, await analyst.StatusAsync("POST", ofViewer));

        var ofSubmitter = CancelPath(Assert.Single(await submitter.ListAsync("/heavy-requests")));
        Assert.Equal(HttpStatusCode.Forbidden, await viewer.StatusAsync("POST", ofSubmitter));
        Assert.Equal(HttpStatusCode.NoContent, await submitter.StatusAsync("POST", ofSubmitter));
        Assert.Equal(HttpStatusCode.NoContent, await admin.StatusAsync("POST", ofViewer));

        Assert.All(await Task.WhenAll(backtest, export), reply =>
        {
            Assert.Equal((HttpStatusCode.Conflict, "application/problem+json"), (reply.Status, reply.ContentType));
            Assert.StartsWith("This request was cancelled by", reply.Json.Text("detail"), StringComparison.Ordinal);
        });
        await WaitingAsync(admin, 0);
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("POST", ofViewer));
    }

    [Fact]
    public async Task A_client_that_hangs_up_leaves_the_queue()
    {
        var admin = await shared.NewTenantAsync();
        using var held = await HeldPlaces.OfAsync(admin);
        using var hangUp = new CancellationTokenSource();
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/v1/backtest");
        request.Headers.Authorization = new("Bearer", admin.Key);
        var asked = admin.Service.Http.SendAsync(request, hangUp.Token);
        await WaitingAsync(admin, 1);

        await hangUp.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => asked);
        await WaitingAsync(admin, 0);
    }

    [Fact]
    public async Task A_fit_waits_in_the_queue_and_ends_with_its_reason_when_it_is_cancelled()
    {
        var admin = await shared.NewTenantAsync();
        var codes = Enumerable.Range(0, 30).Select(number => $"E{number}").ToList();
        await admin.ImportAsync(Fixtures.Csv(codes.Select(code => (code, "2024Q4", Fixtures.Insolvent))));
        await admin.PostAsync("/outcomes?wait=true", Failing.Table(codes));
        using var held = await HeldPlaces.OfAsync(admin);
        var fit = $"/fits/{(await admin.PostAsync("/fits", new { })).Text("id")}";
        var waiting = (await WaitingAsync(admin, 1))[0];
        Assert.Equal(("fit", "queued"), (waiting.Text("kind"), (await admin.GetAsync(fit)).Text("status")));

        await admin.PostAsync(CancelPath(waiting));

        var ended = await admin.GetAsync($"{fit}?wait=true");
        Assert.Equal("failed", ended.Text("status"));
        Assert.StartsWith("This request was cancelled by", ended.Text("reason"), StringComparison.Ordinal);
    }

    private static string CancelPath(JsonNode request) => $"/heavy-requests/{request.Text("id")}/cancel";

    private static async Task<JsonNode[]> WaitingAsync(ApiClient client, int count)
    {
        JsonNode[] listed = [];
        await Eventually.TrueAsync(async () => (listed = await client.ListAsync("/heavy-requests")).Length == count);
        return listed;
    }
}
