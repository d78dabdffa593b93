using System.Text.Json.Nodes;
using static Monitoring.Benchmarks.Timings;

namespace Monitoring.Benchmarks;

internal static class ScanBenchmark
{
    public static async Task RunAsync(string program, FileInfo? file)
    {
        using var generated = file is null ? new GeneratedFile(enterprises: 15_000, quarters: 5, sectors: 80) : null;
        await using var server = await Server.StartAsync(program);
        var tenant = await server.NewTenantAsync("regulator");
        var subscription = await tenant.SendAsync(
            HttpMethod.Post, "/subscriptions", new { channel = "email", address = "desk@example.org" });
        Report($"imported: {(await tenant.ImportAsync(file?.FullName ?? generated!.Path))["accepted"]} statements");

        JsonNode? scan = null;
        var seconds = await SecondsAsync(async () => scan = await tenant.SendAsync(HttpMethod.Post, "/scans?wait=true"));
        Report($"first scan: {seconds:0.0} s, {scan!["raised"]} alerts");
        Report($"digests: {(await tenant.GetAsync($"/subscriptions/{subscription["id"]}/deliveries"))["items"]!.AsArray().Count}");
        Report($"scan with nothing new: {await OfAsync(50, _ => tenant.SendAsync(HttpMethod.Post, "/scans?wait=true"))}");
    }
}
