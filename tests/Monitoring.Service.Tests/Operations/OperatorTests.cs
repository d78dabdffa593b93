using System.CommandLine;
using System.Net;
using System.Text;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Host;
using Monitoring.Host.Remote;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Benchmarks;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations;

/// <summary>On a platform of their own, since a rebuild touches every tenant.</summary>
public sealed class OperatorTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private const string WholeTable = "/assessments?format=csv&ratios=true";

    private TestService Service => alerting.Service;

    [Fact]
    public async Task Deleting_a_tenant_removes_all_of_it_and_nothing_else()
    {
        var (doomed, kept) = (await Service.NewTenantAsync(), await Service.NewTenantAsync());
        foreach (var admin in new[] { doomed, kept })
        {
            await admin.PostAsync("/subscriptions", new { channel = "email", address = "a@example.org", digest = "week" });
            await admin.PostAsync("/subscriptions", new { channel = "email", address = "b@example.org" });
            await admin.PostAsync("/invitations", new { email = "c@example.org", role = "viewer" });
            await admin.ImportAsync(Csv(("A", "2024Q4", Insolvent), ("B", "2024Q4", Sound.With(("total_assets", 0)))));
            await admin.AttemptedAsync($"/subscriptions/{(await ScannedSubscriptionsAsync(admin))[1]}");
        }

        var before = await TablesNamingAsync(kept.Tenant);
        Assert.Equal(before, await TablesNamingAsync(doomed.Tenant));
        Assert.InRange(before.Count, 12, 100);
        (await Service.Operator.SendAsync("DELETE", $"/tenants/{doomed.Tenant}")).IsInvalid("confirm");
        await Service.Operator.DeleteAsync($"/tenants/{doomed.Tenant}?confirm={doomed.Tenant}");

        Assert.Empty(await TablesNamingAsync(doomed.Tenant));
        Assert.Equal(before, await TablesNamingAsync(kept.Tenant));
        Assert.Equal(HttpStatusCode.Unauthorized, await doomed.StatusAsync("GET", "/assessments"));
        var reborn = await Service.Operator.PostAsync("/tenants", new { id = doomed.Tenant, name = "Again", currency = "EUR" });
        await (doomed with { Key = reborn.Text("api_key") }).SubmitAsync("Z", "2024Q4", Sound);
        Assert.Single(await (doomed with { Key = reborn.Text("api_key") }).ListAsync("/assessments"));
    }

    [Fact]
    public async Task A_change_that_arrives_after_its_tenant_was_deleted_stops_nobodys_scores()
    {
        var (doomed, kept) = (await Service.NewTenantAsync(), await Service.NewTenantAsync());
        await kept.ImportAsync(Panel(enterprises: 20, quarters: 1, sectors: 1));
        using var file = new MemoryStream((await kept.SendAsync("GET", "/benchmarks/export")).Succeeded().Bytes);
        IncomingFile[] files = [new("register.json", file)];
        var admitted = new Caller(doomed.Tenant, new("key:gone", "An admin"), Role.Admin);
        await Service.Operator.DeleteAsync($"/tenants/{doomed.Tenant}?confirm={doomed.Tenant}");

        var (store, progress) =
            (Service.Services.GetRequiredService<IDocumentStore>(), Service.Services.GetRequiredService<ProjectionProgress>());
        var error = await Record.ExceptionAsync(
            () => BenchmarkCommands.ImportAsync(files.ToAsyncEnumerable(), admitted, store, progress, CancellationToken.None));
        await kept.SubmitAsync("A", "2024Q4", Sound);
        Assert.Equal(404, Failure.From(error!)?.Status);
        Assert.Empty(await TablesNamingAsync(doomed.Tenant));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_upload_that_outlasts_its_tenant_is_refused_and_leaves_nothing(bool idIsReused)
    {
        var id = (await Service.NewTenantAsync()).Tenant;
        var store = Service.Services.GetRequiredService<IDocumentStore>();
        var tenant = (await TenantDirectory.AllAsync(store, CancellationToken.None)).Single(listed => listed.Id == id);
        var admitted = new Caller(id, new("key:gone", "An admin"), Role.Admin) { Incarnation = tenant.Incarnation };
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(Csv(("A", "2024Q4", Sound))));

        var error = await Record.ExceptionAsync(async () =>
        {
            using var scope = new TenantScope(admitted, store);
            await Service.Services.GetRequiredService<StartImport>()
                .HandleAsync(ArrivingAsync(), new(), admitted, wait: true, CancellationToken.None);
        });

        Assert.Equal(404, Failure.From(error!)?.Status);
        Assert.DoesNotContain(await TablesNamingAsync(id), table => !idIsReused || table is "upload_chunks" or "mt_doc_import");

        async IAsyncEnumerable<IncomingFile> ArrivingAsync()
        {
            await Service.Operator.DeleteAsync($"/tenants/{id}?confirm={id}");
            if (idIsReused)
                await Service.Operator.PostAsync("/tenants", new { id, name = "Another", currency = "EUR" });
            yield return new("late.csv", file);
        }
    }

    [Fact]
    public async Task The_commands_back_up_restore_and_rebuild()
    {
        using var folder = new ScratchFolder();
        var admin = await Service.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 24, quarters: 2));
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        await admin.ScanAsync();
        var (scores, alerts) = (await admin.TextAsync(WholeTable), await admin.TextAsync("/alerts"));

        Assert.Equal(1, (await RunAsync(new BackupCommand(), Site.OperatorKey, "--out", folder["a.gz"])).Code);
        Assert.Empty(Directory.GetFiles(folder.Path));
        Assert.Equal(0, (await RunAsync(new BackupCommand(), admin.Key!, "--out", folder["a.gz"])).Code);
        var (code, key) = await RunAsync(new RestoreCommand(), Site.OperatorKey, folder["a.gz"], "--tenant", "copy");
        Assert.Equal((0, scores), (code, await Service.WithKey(key.Trim()).TextAsync(WholeTable)));

        await using var database = NpgsqlDataSource.Create(Service.Database);
        await using var drop = database.CreateCommand("delete from monitoring.mt_doc_alert; delete from monitoring.cohorts");
        await drop.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);
        Assert.Equal(0, (await RunAsync(new RebuildCommand(), Site.OperatorKey)).Code);
        Assert.Equal((scores, alerts), (await admin.TextAsync(WholeTable), await admin.TextAsync("/alerts")));
    }

    [Fact]
    public async Task Rebuild_does_not_take_any_servers_answer_for_the_platforms()
    {
        await using var other = await WebhookReceiver.StartAsync();
        other.AnswerWith(204);
        var parsed = new RebuildCommand().Parse(["--url", other.Url, "--key", "any"]);
        Assert.Equal(1, await parsed.Run(new() { Error = TextWriter.Null }));
    }

    private static async Task<string[]> ScannedSubscriptionsAsync(ApiClient admin)
    {
        await admin.ScanAsync();
        return [.. (await admin.ListAsync("/subscriptions")).OrderBy(one => one.Text("address")).Select(one => one.Text("id"))];
    }

    private async Task<(int Code, string Output)> RunAsync(Command command, string key, params string[] arguments)
    {
        using var output = new StringWriter();
        var parsed = command.Parse([.. arguments, "--url", $"{Service.Http.BaseAddress}", "--key", key]);
        return (await parsed.Run(new() { Output = output, Error = TextWriter.Null }), output.ToString());
    }

    /// <summary>Searches whole rows, so that it does not depend on how a table names its tenant.</summary>
    private async Task<List<string>> TablesNamingAsync(string tenant)
    {
        await using var database = NpgsqlDataSource.Create(Service.Database);
        await using var search = database.CreateCommand(
            """
            select tablename from pg_tables where schemaname = 'monitoring' and query_to_xml(
                format('select 1 from monitoring.%I found where strpos(found::text, %L) > 0 limit 1', tablename, $1), false, true, '')::text <> ''
            order by 1
            """);
        search.Parameters.AddWithValue(tenant);
        await using var rows = await search.ExecuteReaderAsync(TestContext.Current.CancellationToken);
        var tables = new List<string>();
        while (await rows.ReadAsync(TestContext.Current.CancellationToken))
            tables.Add(rows.GetString(0));
        return tables;
    }
}
