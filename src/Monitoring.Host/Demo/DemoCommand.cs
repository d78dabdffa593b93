using System.CommandLine;
using System.Security.Cryptography;
using Marten;
using Monitoring.Analysis;
using Monitoring.Host.Database;
using Monitoring.Host.Serve;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Host.Demo;

/// <summary>
/// The platform with two generated tenants, loaded through the real import. Run again, it finds their statements unchanged.
/// </summary>
internal static class DemoCommand
{
    private const string Email = "demo@example.com";

    private static readonly Author Demo = new("demo", "The demo");

    public static Command Create() =>
        ServeCommand.Create("demo", "Run the platform with generated tenants loaded.", $"{DataDirectory.Default}-demo", LoadAsync);

    private static async Task LoadAsync(WebApplication app, TextWriter output, TextWriter progress, CancellationToken cancellation)
    {
        var holding = await EnsureTenantAsync(app.Services, "demo-holding", "Demo holding (generated data)", cancellation);
        var regulator = await EnsureTenantAsync(app.Services, "demo-regulator", "Demo regulator (generated data)", cancellation);
        var last = Quarter.Containing(DateOnly.FromDateTime(holding.Tenant.CreatedAt.UtcDateTime)) - 1;
        var subsidiaries = new DemoStatements(last);
        (Tenant Tenant, string File, string Csv, bool IsPeer)[] imports =
        [
            (holding.Tenant, "generated-peers.csv", Generator.CsvOf(Dataset.HoldingPeers(last)), true),
            (holding.Tenant, "generated-subsidiaries.csv", subsidiaries.InForce, false),
            (regulator.Tenant, "generated-sectors.csv", DemoImport.WithRegions(Generator.CsvOf(Dataset.Regulator(last))), false),
        ];
        foreach (var (tenant, file, csv, isPeer) in imports)
        {
            var done = await DemoImport.RunAsync(app.Services, new Caller(tenant.Id, Demo, Role.Admin), file, csv, isPeer, cancellation);
            await progress.WriteLineAsync($"{tenant.Id}: {file}, {done.Accepted + done.Restated + done.Unchanged} statements.");
        }

        // The review measures sizes in euros.
        await DemoImport.RatesAsync(app.Services, new Caller(regulator.Tenant.Id, Demo, Role.Admin), last, cancellation);
        await new DemoQuarter(app.Services, new Caller(holding.Tenant.Id, Demo, Role.Admin), last).AddAsync(subsidiaries, cancellation);

        var url = app.Urls.First();
        var password = await EnrolAsync(app.Services, [holding.Tenant, regulator.Tenant], cancellation);
        foreach (var tenant in (Tenant[])[holding.Tenant, regulator.Tenant])
            await new DemoCases(app.Services, new Caller(tenant.Id, Demo, Role.Admin)).AddAsync(Email, cancellation);

        await output.WriteLineAsync(
            $"""

            The demo is ready at {url}. All its enterprises and figures are generated. Ctrl+C stops it.
            Open that address, and sign in as an admin of both tenants. The password is new at every start.

              E-mail:   {Email}
              Password: {password}

            For the API, use one of these admin keys, on the page at {url}/api or in a header:

              HOLDING={holding.Key}
              REGULATOR={regulator.Key}

            Which subsidiaries are in crisis?

              curl -H "Authorization: Bearer $HOLDING" "{url}/api/v1/assessments?period={last}&peer=false&method=rating&level=crisis&format=csv"

            The board pack of the group Food:
              curl -H "Authorization: Bearer $HOLDING" -o pack.pdf "{url}/api/v1/groups/Food/packs/{last}"
            """);
    }

    /// <summary>Keys are stored hashed, so each run makes a new one.</summary>
    private static async Task<(Tenant Tenant, string Key)> EnsureTenantAsync(
        IServiceProvider services, string id, string name, CancellationToken cancellation)
    {
        var store = services.GetRequiredService<IDocumentStore>();
        var clock = services.GetRequiredService<TimeProvider>();
        var created = await CreateTenant.HandleAsync(
            new(id, name, Generator.Currency), Caller.Operator, store, services.GetRequiredService<ITenantEraser>(), clock,
            cancellation);
        var key = created.Value?.ApiKey
            ?? Succeeded(await TenantDirectory.IssueAdminKeyAsync(id, Caller.Operator, store, clock, cancellation)).ApiKey;
        var admin = await TenantDirectory.WhoAmIAsync(new Caller(id, Demo, Role.Admin), store, cancellation);
        return (admin.Tenant, key);
    }

    /// <summary>Goes through the links that a real person would be sent.</summary>
    private static async Task<string> EnrolAsync(IServiceProvider services, Tenant[] tenants, CancellationToken cancellation)
    {
        await using var scope = services.CreateAsyncScope();
        var store = services.GetRequiredService<IDocumentStore>();
        var clock = services.GetRequiredService<TimeProvider>();
        var acceptance = scope.ServiceProvider.GetRequiredService<InvitationAcceptance>();
        var sessions = services.GetRequiredService<Sessions>();
        async Task<string> InviteAsync(Tenant tenant) =>
            Succeeded(await Invitations.InviteAdminAsync(tenant.Id, new(Email), Caller.Operator, store, clock, cancellation)).Secret;

        var password = RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 20);
        var secret = (await Invitations.ResetPasswordAsync(new(Email), Caller.Operator, store, clock, cancellation)).Value?.Secret
            ?? await InviteAsync(tenants[0]);
        var session = Succeeded(await acceptance.WithPasswordAsync(secret, Demo.Name, password, cancellation));
        var person = (await sessions.FindAsync(session.Id, cancellation))!.Person!;
        foreach (var tenant in tenants)
            Succeeded(await acceptance.AsAsync(await InviteAsync(tenant), person, cancellation));
        return password;
    }

    internal static T Succeeded<T>(Answer<T> answer)
        where T : class => answer.Value ?? throw new InvalidOperationException(answer.Failure!.Detail);
}
