using System.Text.Json.Nodes;
using static Monitoring.Benchmarks.Timings;

namespace Monitoring.Benchmarks;

/// <summary>A scenario on every enterprise of a country, and the review of all its statements.</summary>
internal static class CountryBenchmark
{
    /// <param name="files">Statements. With none, 300,000 enterprises are generated.</param>
    /// <param name="rates">Without the euro's, every size is unknown.</param>
    public static async Task RunAsync(string program, FileInfo[] files, FileInfo? rates)
    {
        using var generated = files.Length == 0 ? new GeneratedFile(enterprises: 300_000, quarters: 4, sectors: 80) : null;
        await using var server = await Server.StartAsync(program);
        var tenant = await server.NewTenantAsync("regulator");
        if (rates is not null)
            await tenant.SendAsync(HttpMethod.Post, "/rates?wait=true", new StreamContent(rates.OpenRead()));

        using var upload = new MultipartFormDataContent();
        foreach (var path in generated is null ? files.Select(file => file.FullName) : [generated.Path])
            upload.Add(new StreamContent(File.OpenRead(path)), "file", Path.GetFileName(path));
        await TimeAsync("import", () => tenant.SendAsync(HttpMethod.Post, "/imports?wait=true", upload), answer => answer["accepted"]);

        var cohorts = await tenant.GetAsync("/cohorts?limit=10000");
        var periods = string.Join(',', cohorts["items"]!.AsArray().Select(cohort => $"{cohort!["period"]}").Distinct());
        var review = $"/review?periods={periods}";
        Task TimeReviewAsync(string name, string query) => TimeAsync(name, () => tenant.GetAsync($"{review}&{query}"), StatementsIn);

        await TimeReviewAsync("a node's first review, which loads every score", "by=size");
        await TimeReviewAsync("review by size", "by=size");
        await TimeReviewAsync("review by sector, size and region", "by=sector,size,region");
        await TimeReviewAsync("the same, for publication", "by=sector,size,region&publish=true");
        await TimeReviewAsync("review by size, with a ratio", "by=size&ratios=current_ratio");
        for (var run = 0; run < 2; run++)
            await TimeAsync("scenario", () => tenant.GetAsync("/stress?scenario=recession"), answer => answer["results"]!["enterprises"]);
        Report($"peak memory: {server.PeakMegabytes:0} MB");
    }

    private static JsonNode StatementsIn(JsonNode review) =>
        review["totals"]!.AsArray().Sum(total => (double?)total!["figures"]!["enterprises"]) ?? 0;

    private static async Task TimeAsync(string name, Func<Task<JsonNode>> ask, Func<JsonNode, JsonNode?> countIn)
    {
        JsonNode? answer = null;
        var seconds = await SecondsAsync(async () => answer = await ask());
        Report($"{name}: {seconds:0.0} s, for {countIn(answer!)}");
    }
}
