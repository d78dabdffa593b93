using Monitoring.Benchmarks.Harness;
using Monitoring.Benchmarks.Measurements;

namespace Monitoring.Benchmarks;

/// <summary>A very large generated tenant, against a tenth of it. Each has a new server.</summary>
internal sealed class ScaleBenchmark(string program, int enterprises, int quarters)
{
    private const int Sectors = 20;
    private const int MegabytesAtMost = 2_000;

    /// <summary>Ten times the statements may take this many times as long, and still count as linear growth.</summary>
    private const int GrowthAtMost = 12;

    private double? secondsOfTenth;

    public async Task RunAsync()
    {
        await Report.TryAsync("import of a tenth", ImportTenthAsync);

        await using var server = await Server.StartAsync(program);
        var large = new LargeTenant(server, await server.NewTenantAsync("regulator"), MegabytesAtMost);
        await large.PhaseAsync("import", () => ImportWholeAsync(large));
        await large.PhaseAsync("scan", () => large.ScansAsync());
        await large.PhaseAsync("pages", () => large.PagesAsync(reads: 40));
        await large.PhaseAsync("single statements", large.ManyClientsAsync);
    }

    private async Task ImportTenthAsync()
    {
        const string Name = "import of a tenth";
        await using var server = await Server.StartAsync(program);
        var tenth = new LargeTenant(server, await server.NewTenantAsync("regulator"));
        await tenth.PhaseAsync(Name, async () => secondsOfTenth = await ImportAsync(tenth, Name, enterprises / 10));
    }

    private async Task ImportWholeAsync(LargeTenant large)
    {
        var seconds = await ImportAsync(large, "import", enterprises);
        if (seconds / secondsOfTenth is { } growth)
            Report.Row("import, against the tenth", $"{growth:N1} times as long", Target.AtMost(growth, GrowthAtMost, "times"));
    }

    private async Task<double> ImportAsync(LargeTenant tenant, string name, int count)
    {
        using var statements = new GeneratedFile(count, quarters, Sectors);
        var uploads = statements.SplitIntoUploads();
        var megabytes = new FileInfo(statements.Path).Length / 1e6;
        Report.Row($"{name}, generated", $"{count:N0} enterprises with {quarters} quarters, {megabytes:N0} MB, uploads: {uploads.Count}");
        return await tenant.ImportAsync(name, uploads);
    }
}
