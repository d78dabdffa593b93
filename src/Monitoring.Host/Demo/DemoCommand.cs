using System.CommandLine;
using Marten;
using Monitoring.Analysis;
using Monitoring.Host.Database;
using Monitoring.Host.Serve;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Imports;
using Monitoring.Platform.Storage;
using Monitoring.Platform.Tenants;

namespace Monitoring.Host.Demo;

/// <summary>The platform with two generated tenants, loaded through the real import. Run again, it finds their statements unchanged.</summary>
internal static class DemoCommand
{
    private static readonly Author Demo = new("demo", "The demo");

    public static Command Create() =>
        ServeCommand.Create("demo", "Run the platform with generated tenants loaded.", $"{DataDirectory.Default}-demo", LoadAsync);

    private static async Task LoadAsync(WebApplication app, TextWriter output, TextWriter progress, CancellationToken cancellation)
    {
        var holding = await EnterAsync(app.Services, "demo-holding", "Demo holding (generated data)", cancellation);
        var regulator = await EnterAsync(app.Services, "demo-regulator", "Demo regulator (generated data)", cancellation);
        var last = Quarter.Containing(DateOnly.FromDateTime(holding.Tenant.CreatedAt.UtcDateTime)) - 1;
        (Tenant Tenant, string File, Scenario Scenario)[] imports =
        [
            (holding.Tenant, "generated-peers.csv", Scenario.HoldingPeers(last)),
            (holding.Tenant, "generated-subsidiaries.csv", Scenario.Holding(last)),
            (regulator.Tenant, "generated-sectors.csv", Scenario.Regulator(last)),
        ];
        foreach (var (tenant, file, scenario) in imports)
        {
            var done = await ImportAsync(app.Services, tenant, file, scenario, cancellation);
            await progress.WriteLineAsync($"{tenant.Id}: {file}, {done.Accepted + done.Restated + done.Unchanged} statements.");
        }

        var url = app.Urls.First();
        await output.WriteLineAsync(
            $"""

            The demo is ready at {url}. All its enterprises and figures are generated. Ctrl+C stops it.
            Sign in with one of these admin keys, on the page at {url}/api or in a header:

              HOLDING={holding.Key}
              REGULATOR={regulator.Key}

            Which subsidiaries are in crisis?

              curl -H "Authorization: Bearer $HOLDING" "{url}/api/v1/assessments?period={last}&peer=false&method=bankruptcy_warning&level=crisis&format=csv"
            """);
    }

    /// <summary>Keys are stored hashed, so each run makes a new one.</summary>
    private static async Task<(Tenant Tenant, string Key)> EnterAsync(IServiceProvider services, string id, string name, CancellationToken cancellation)
    {
        var (store, clock) = (services.GetRequiredService<IDocumentStore>(), services.GetRequiredService<TimeProvider>());
        var created = await CreateTenant.HandleAsync(new(id, name, Generator.Currency), Caller.Operator, store, clock, cancellation);
        var key = created.Value?.ApiKey ?? Succeeded(await TenantDirectory.IssueAdminKeyAsync(id, store, clock, cancellation)).ApiKey;
        return ((await TenantDirectory.AllAsync(store, cancellation)).Single(tenant => tenant.Id == id), key);
    }

    private static async Task<ImportView> ImportAsync(
        IServiceProvider services, Tenant tenant, string name, Scenario scenario, CancellationToken cancellation)
    {
        using var csv = new MemoryStream();
        await using (var writer = new StreamWriter(csv, leaveOpen: true))
            Generator.WriteCsv(scenario, writer);
        csv.Position = 0;

        IncomingFile[] files = [new(name, csv)];
        return Succeeded(await services.GetRequiredService<StartImport>().HandleAsync(
            files.ToAsyncEnumerable(), new(Peer: scenario.Kind == ScenarioKind.HoldingPeers), new(tenant.Id, Demo, Role.Admin), wait: true, cancellation));
    }

    private static T Succeeded<T>(Answer<T> answer)
        where T : class => answer.Value ?? throw new InvalidOperationException(answer.Failure!.Detail);
}
