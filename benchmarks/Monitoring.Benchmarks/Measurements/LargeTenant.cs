using System.Collections.Concurrent;
using System.Diagnostics;
using Monitoring.Benchmarks.Harness;

namespace Monitoring.Benchmarks.Measurements;

/// <summary>The everyday work of one large tenant.</summary>
/// <param name="megabytesAtMost">The target for the peak memory of each phase, if there is one.</param>
internal sealed class LargeTenant(Server server, Client tenant, double? megabytesAtMost = null)
{
    private static readonly string[] Pages =
    [
        "/portfolio", "/portfolio?sort=money_at_risk", "/portfolio?sort=change", "/portfolio?sort=name&offset=100",
        "/cases?status=open", "/cases?status=open&sort=name",
    ];

    /// <summary>Takes some measurements, and then prints their peak memory, even if they failed.</summary>
    public Task PhaseAsync(string name, Func<Task> measure, double? atMost = null) => Report.TryAsync(name, async () =>
    {
        server.ResetPeak();
        await Report.TryAsync(name, measure);
        Report.Memory(name, server.PeakMegabytes, atMost ?? megabytesAtMost);
    });

    /// <returns>The seconds from the first byte sent until every score was current.</returns>
    public async Task<double> ImportAsync(string name, IEnumerable<string[]> uploads, double? bytesEachAtMost = null)
    {
        var statements = 0L;
        var seconds = await Timings.SecondsAsync(async () => statements = await tenant.ImportAsync(uploads));
        Report.Row($"{name}, until scored", $"{statements:N0} statements in {seconds:N1} s");

        await Report.TryAsync($"{name}, database size", async () =>
        {
            // This counts tables, indexes and their free space, but not the write-ahead log.
            var bytes = (long)(await server.QueryAsync("select pg_database_size(current_database())"))!;
            var each = (double)bytes / statements;
            var figure = $"{bytes / 1e6:N0} MB, which is {each:N0} bytes a statement";
            Report.Row($"{name}, database size", figure, Target.AtMost(each, bytesEachAtMost, "bytes"));
        });
        return seconds;
    }

    public async Task FilingAsync()
    {
        var filer = await Filer.InLargestCohortAsync(tenant);
        var timings = await Timings.OfAsync(30, _ => filer.FileAsync());
        Report.Median($"one filing until its cohort is current ({filer.Cohort})", timings, atMostMilliseconds: 250);
    }

    public async Task ScansAsync(double? firstAtMost = null)
    {
        await ScanAsync("the first scan", firstAtMost);
        await ScanAsync("a second scan");

        var filer = await Filer.InLargestCohortAsync(tenant);
        await filer.FileAsync();
        await ScanAsync("a scan after one filing");
    }

    /// <summary>A filing comes before each read, so that no answer can be an earlier one that was kept.</summary>
    public async Task PagesAsync(int reads)
    {
        var filer = await Filer.InLargestCohortAsync(tenant);
        await Report.TryAsync("the first page of the portfolio", async () =>
            Report.Seconds("the first page of the portfolio", await Timings.SecondsAsync(() => tenant.GetAsync("/portfolio"))));

        foreach (var page in Pages)
        {
            await Report.TryAsync(page, async () =>
            {
                var timings = await Timings.OfAsync(reads, _ => ReadPageAsync(page), before: () => filer.FileAsync());
                Report.P95($"{page}, each after a filing", timings, atMostMilliseconds: 300);
            });
        }

        Report.P95("an assessment", await Timings.OfAsync(200, filer.ReadAssessmentAsync), atMostMilliseconds: 50);
    }

    public async Task ManyClientsAsync()
    {
        const int Clients = 16;
        var filer = await Filer.InLargestCohortAsync(tenant);
        var seconds = new ConcurrentQueue<double>();
        var running = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Clients).Select(async _ =>
        {
            while (running.Elapsed < TimeSpan.FromSeconds(20))
                seconds.Enqueue(await Timings.SecondsAsync(() => filer.FileAsync(wait: false)));
        }));

        var name = $"single statements from {Clients} clients";
        var rate = seconds.Count / running.Elapsed.TotalSeconds;
        var p99 = new Timings(seconds).P99;
        Report.Row(name, $"{rate:N0} a second", Target.AtLeast(rate, 200, "a second"));
        Report.Row($"{name}, p99", $"{p99:N0} ms", Target.AtMost(p99, 300, "ms"));
        Report.Seconds($"{name}, until all are scored", await Timings.SecondsAsync(() => filer.FileAsync()));
    }

    private async Task ScanAsync(string name, double? atMost = null)
    {
        var watch = Stopwatch.StartNew();
        var scan = await tenant.PostAsync("/scans?wait=true");
        var seconds = watch.Elapsed.TotalSeconds;
        if ((string?)scan["status"] is not ("done" or "unchanged"))
            throw new InvalidOperationException($"The scan did not run: {scan.ToJsonString()}");
        Report.Row(name, $"{seconds:N2} s, {scan["status"]}, {(int)scan["raised"]!:N0} alerts raised", Target.AtMost(seconds, atMost, "s"));
    }

    private async Task ReadPageAsync(string path)
    {
        var page = await tenant.GetAsync(path);
        if (page["items"]!.AsArray().Count == 0)
            throw new InvalidOperationException("The page is empty, so its time is no measurement.");
    }
}
