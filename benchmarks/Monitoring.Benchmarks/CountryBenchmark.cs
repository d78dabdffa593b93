using Monitoring.Benchmarks.Harness;
using Monitoring.Benchmarks.Measurements;

namespace Monitoring.Benchmarks;

/// <summary>The parts of <see cref="CountryBenchmark"/>, in the order in which they run.</summary>
internal enum CountryPart
{
    Assess,
    Import,
    Review,
    Scenario,
    Filing,
    Scan,
    Pages,
    Heavy,
    Policy,
    Rebuild,
}

/// <summary>A whole country's statements in one tenant, beside a small tenant.</summary>
/// <param name="Rates">Without the euro's, every size is unknown.</param>
/// <param name="Panel">A smaller file of statements, against which <c>assess</c> is timed.</param>
internal sealed record CountryBenchmark(string Program, CountryPart[] Parts, FileInfo? Rates, FileInfo? Outcomes, string? Panel)
{
    private const int Quarters = 4;
    private const int Sectors = 80;
    private const int PanelsInCountry = 20;

    public async Task RunGeneratedAsync(int enterprises)
    {
        using var country = new GeneratedFile(enterprises, Quarters, Sectors);
        using var panel = new GeneratedFile(Math.Max(enterprises / PanelsInCountry, 1), Quarters, Sectors);
        await (this with { Panel = Panel ?? panel.Path }).RunAsync([country.Path]);
    }

    public async Task RunAsync(string[] files)
    {
        if (Parts.Contains(CountryPart.Assess))
            await Report.TryAsync("assess", () => AssessAsync(files));
        if (Parts.Any(part => part != CountryPart.Assess))
            await ServeAsync(files);
    }

    private static async Task ChangePolicyAsync(Client tenant)
    {
        var current = await tenant.GetAsync("/policy");
        var change = new { version = (int?)current["version"], policy = HeavyRequests.Regrouping };
        Report.Seconds("policy change, until scored", await Timings.SecondsAsync(() => tenant.PutAsync("/policy?wait=true", change)));
    }

    private static async Task RebuildAsync(Server server) =>
        Report.Seconds("rebuild, until scored", await Timings.SecondsAsync(() => server.Operator.PostAsync("/rebuilds?wait=true")));

    private async Task AssessAsync(string[] files)
    {
        var country = await AssessRun.OfAsync(Program, files);
        Report.Row("assess", $"{country}");
        Report.Memory("assess", country.PeakMegabytes, atMost: 1_000);
        if (Panel is null)
            return;

        var runs = new List<AssessRun>();
        while (runs.Count < 3)
            runs.Add(await AssessRun.OfAsync(Program, Panel));
        var panel = runs.OrderBy(run => run.Seconds).ElementAt(1);
        Report.Row("assess on the panel, the median of three", $"{panel}");

        var ratio = country.MicrosecondsForRow / panel.MicrosecondsForRow;
        Report.Row("assess, time for a row against the panel's", $"{ratio:N2} times", Target.AtMost(ratio, 1, "times"));
    }

    private async Task ServeAsync(string[] files)
    {
        await using var server = await Server.StartAsync(Program);
        var neighbour = await Neighbour.CreateAsync(server);
        var tenant = await server.NewTenantAsync("regulator");
        if (Rates is not null)
            await tenant.PostAsync("/rates?wait=true", new StreamContent(Rates.OpenRead()));

        var large = new LargeTenant(server, tenant);
        var analysis = new SectorAnalysis(tenant);

        Task PartAsync(CountryPart part, string name, Func<Task> measure, double? megabytesAtMost = null) =>
            Parts.Contains(part) ? large.PhaseAsync(name, measure, megabytesAtMost) : Task.CompletedTask;

        Func<Task> BesideNeighbour(string name, Func<Task> work) => () => neighbour.FileAndReadDuringAsync(name, work(), tenant);

        // Every other part needs the import, and there are no cases to list before a scan.
        var import = BesideNeighbour("import", () => large.ImportAsync("import", [files], bytesEachAtMost: 1_500));
        await large.PhaseAsync("import", import, atMost: 1_000);
        await PartAsync(CountryPart.Review, "review", analysis.ReviewsAsync);
        await PartAsync(CountryPart.Scenario, "scenario", analysis.ScenariosAsync);
        await PartAsync(CountryPart.Filing, "filing", large.FilingAsync);
        if (Parts.Contains(CountryPart.Scan) || Parts.Contains(CountryPart.Pages))
            await large.PhaseAsync("scan", () => large.ScansAsync(firstAtMost: 30));
        await PartAsync(CountryPart.Pages, "pages", () => large.PagesAsync(reads: 20));
        await PartAsync(CountryPart.Heavy, HeavyRequests.Name, () => SendHeavyRequestsAsync(tenant, neighbour), megabytesAtMost: 1_500);
        await PartAsync(CountryPart.Policy, "policy change", BesideNeighbour("policy change", () => ChangePolicyAsync(tenant)));
        await PartAsync(CountryPart.Rebuild, "rebuild", BesideNeighbour("rebuild", () => RebuildAsync(server)));
    }

    private async Task SendHeavyRequestsAsync(Client tenant, Neighbour neighbour)
    {
        var requests = await HeavyRequests.PrepareAsync(tenant, Outcomes);
        await neighbour.ReadDuringAsync(HeavyRequests.Name, requests.SendAllAsync());
    }
}
