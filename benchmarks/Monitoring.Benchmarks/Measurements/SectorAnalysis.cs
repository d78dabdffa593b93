using System.Diagnostics;
using Monitoring.Benchmarks.Harness;

namespace Monitoring.Benchmarks.Measurements;

/// <summary>The review of all a tenant's statements, and a scenario on all its enterprises.</summary>
internal sealed class SectorAnalysis(Client tenant)
{
    private const int SecondsAtMost = 10;

    private static readonly (string Name, string Query)[] Reviews =
    [
        ("the first review by size", "by=size"),
        ("review by size", "by=size"),
        ("review by sector, size and region", "by=sector,size,region"),
        ("the same, for publication", "by=sector,size,region&publish=true"),
        ("review by size, with a ratio", "by=size&ratios=current_ratio"),
    ];

    public async Task ReviewsAsync()
    {
        var cohorts = await tenant.ListAsync<ListedCohort>("/cohorts?limit=10000");
        var periods = string.Join(',', cohorts.Select(cohort => cohort.Period).Distinct());
        foreach (var (name, query) in Reviews)
            await Report.TryAsync(name, () => ReviewAsync(name, $"/review?periods={periods}&{query}"));
    }

    public async Task ScenariosAsync()
    {
        await ScenarioAsync("the recession scenario");
        await ScenarioAsync("the same again");
    }

    private static void Print(string name, TimeSpan time, string answer) =>
        Report.Row(name, $"{time.TotalSeconds:N1} s, {answer}", Target.AtMost(time.TotalSeconds, SecondsAtMost, "s"));

    private async Task ReviewAsync(string name, string path)
    {
        var watch = Stopwatch.StartNew();
        var review = await tenant.GetAsync(path);
        var statements = review["totals"]!.AsArray().Sum(total => (double?)total!["figures"]!["enterprises"]);
        Print(name, watch.Elapsed, $"{statements:N0} statements");
    }

    private async Task ScenarioAsync(string name)
    {
        var watch = Stopwatch.StartNew();
        var stress = await tenant.GetAsync("/stress?scenario=recession");
        Print(name, watch.Elapsed, $"{(int)stress["results"]!["enterprises"]!:N0} enterprises");
    }
}
