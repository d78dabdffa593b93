using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using static Monitoring.Benchmarks.Timings;

namespace Monitoring.Benchmarks;

/// <summary>A regulator's whole population in one tenant, against a tenth of it.</summary>
internal sealed class ScaleBenchmark(Client tenant, JsonNode[] members, JsonNode figures)
{
    private const int Quarters = 8, Sectors = 20, Clients = 16;

    private int changes;

    public static async Task RunAsync(string program, int enterprises)
    {
        using var tenth = new GeneratedFile(enterprises / 10, Quarters, Sectors);
        using var whole = new GeneratedFile(enterprises, Quarters, Sectors);
        double small;
        await using (var first = await Server.StartAsync(program))
            small = await ImportAsync(first, await first.NewTenantAsync("regulator"), tenth);

        await using var server = await Server.StartAsync(program);
        var tenant = await server.NewTenantAsync("regulator");
        var large = await ImportAsync(server, tenant, whole);
        Report($"ten times the statements: {large / small:0.0} times the time");

        var cohort = (await tenant.GetAsync($"/cohorts?period={GeneratedFile.Last}"))["items"]!.AsArray()
            .MinBy(one => Math.Abs((int)one!["peers"]! - (enterprises / Sectors)))!;
        var members = (await tenant.GetAsync($"/enterprises?cohort={cohort["cohort"]}&limit=5000"))["items"]!.AsArray();
        var benchmark = new ScaleBenchmark(
            tenant, [.. members!], await tenant.GetAsync($"/enterprises/{members[0]!["code"]}/statements/{GeneratedFile.Last}"));
        await benchmark.ReadsAsync();
        var alone = await OfAsync(30, i => benchmark.RestateAsync(i, wait: true));
        Report($"one statement until its cohort of {cohort["peers"]} is current: {alone}");
        await benchmark.BesideAnImportAsync(await server.NewTenantAsync("neighbour"), tenth);
        await benchmark.ManyClientsAsync();

        var rebuild = await SecondsAsync(() => server.Operator.SendAsync(HttpMethod.Post, "/rebuilds?wait=true"));
        Report(
            $"rebuild of both tenants: {rebuild:0.0} s, against {large + small:0.0} s of imports; peak memory {server.PeakMegabytes:0} MB");

        var regrouped = new { version = (int?)(await tenant.GetAsync("/policy"))["version"], policy = new { cohort_by = "section" } };
        var preview = await SecondsAsync(() => tenant.SendAsync(HttpMethod.Post, "/policy/preview", regrouped));
        Report($"the preview of a policy that regroups every enterprise: {preview:0.0} s; peak memory {server.PeakMegabytes:0} MB");
        var policy = await SecondsAsync(() => tenant.SendAsync(HttpMethod.Put, "/policy?wait=true", regrouped));
        Report($"saving it, until scored: {policy:0.0} s; peak memory {server.PeakMegabytes:0} MB");
    }

    private static async Task<double> ImportAsync(Server server, Client tenant, GeneratedFile statements)
    {
        JsonNode? done = null;
        var seconds = await SecondsAsync(async () => done = await tenant.ImportAsync(statements.Path));
        Report($"import of {done!["accepted"]} statements until scored: {seconds:0.0} s, peak memory {server.PeakMegabytes:0} MB");
        return seconds;
    }

    private async Task ReadsAsync()
    {
        Report($"an assessment: {await OfAsync(300, i => tenant.GetAsync($"/enterprises/{CodeOf(i)}/assessments/{GeneratedFile.Last}"))}");
        Report($"the first page of the portfolio that a node shows: {await SecondsAsync(() => tenant.GetAsync("/portfolio")):0.0} s");
        var pages = new List<double>();
        for (var i = 0; i < 60; i++)
        {
            await RestateAsync(i, wait: true);
            pages.Add(await SecondsAsync(() => tenant.GetAsync("/portfolio")));
        }

        Report($"a page of the portfolio, with a new statement before each: {new Timings(pages)}");
    }

    private async Task BesideAnImportAsync(Client neighbour, GeneratedFile statements)
    {
        var import = neighbour.ImportAsync(statements.Path);
        var seconds = new List<double>();
        do
            seconds.Add(await SecondsAsync(() => RestateAsync(seconds.Count, wait: true)));
        while (!import.IsCompleted);
        await import;
        Report($"the same while another tenant imports: {new Timings(seconds)}");
    }

    private async Task ManyClientsAsync()
    {
        var seconds = new ConcurrentBag<double>();
        var running = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Clients).Select(async client =>
        {
            for (var i = client; running.Elapsed < TimeSpan.FromSeconds(20); i += Clients)
                seconds.Add(await SecondsAsync(() => RestateAsync(i, wait: false)));
        }));
        Report(
            $"single statements from {Clients} clients: {seconds.Count / running.Elapsed.TotalSeconds:0} a second; {new Timings(seconds)}");
        Report($"then until scores are current: {await SecondsAsync(() => RestateAsync(0, wait: true)):0.0} s");
    }

    /// <summary>Sends a revenue that was never sent before, so that each call records a new event.</summary>
    private async Task RestateAsync(int member, bool wait)
    {
        var items = figures["items"]!.Deserialize<Dictionary<string, decimal>>()!;
        items["revenue"] += Interlocked.Increment(ref changes);
        var body = new { months = 12, sector = (string?)members[member % members.Length]["sector"], items };
        var path = $"/enterprises/{CodeOf(member)}/statements/{GeneratedFile.Last}?wait={wait}";
        var receipt = await tenant.SendAsync(HttpMethod.Put, path, body);
        if ((string?)receipt["outcome"] != "restated")
            throw new InvalidOperationException($"Expected a restatement: {receipt}");
    }

    private string CodeOf(int member) => (string)members[member % members.Length]["code"]!;
}
