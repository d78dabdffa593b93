using Monitoring.Benchmarks.Harness;

namespace Monitoring.Benchmarks.Measurements;

/// <summary>A small tenant in the same database as the large one. It should not notice what the large one does.</summary>
internal sealed class Neighbour(Client tenant, Filer filer)
{
    public static async Task<Neighbour> CreateAsync(Server server)
    {
        using var statements = new GeneratedFile(enterprises: 200, quarters: 4, sectors: 2);
        var tenant = await server.NewTenantAsync("neighbour");
        await tenant.ImportAsync(statements.SplitIntoUploads());
        return new(tenant, await Filer.InLargestCohortAsync(tenant));
    }

    /// <summary>Files and reads until the large tenant's work ends. That tenant's own scores are read too.</summary>
    public async Task FileAndReadDuringAsync(string name, Task work, Client largeTenant)
    {
        var filings = Probe.DuringAsync(work, () => filer.FileAsync());
        var reads = Probe.DuringAsync(work, ReadAsync);
        var ownReads = Probe.DuringAsync(work, () => largeTenant.GetAsync("/assessments?limit=25"));
        await Task.WhenAll(filings, reads, ownReads);

        (await filings).Print($"{name}, another tenant's filings until scored", p95AtMost: 500);
        (await reads).Print($"{name}, another tenant's reads");
        (await ownReads).Print($"{name}, this tenant's reads");
        await work;
    }

    public async Task ReadDuringAsync(string name, Task work)
    {
        var reads = await Probe.DuringAsync(work, ReadAsync);
        reads.Print($"{name}, another tenant's reads", p95AtMost: 300);
        await work;
    }

    private Task ReadAsync() => tenant.GetAsync("/portfolio");
}
