using System.IO.Compression;
using System.Net;
using System.Text;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Imports;

public sealed class BulkLoadTests(SharedService shared, TestPostgres postgres)
{
    [Fact]
    public async Task A_bad_row_is_named_and_costs_no_other()
    {
        var admin = await shared.NewTenantAsync();
        var file = Csv(
            ("A", "2024Q4", Sound), ("B", "2024Q4", Sound.With(("cash", 77777))), ("C", "2024Q4", Sound.With(("total_assets", 0))));
        var import = await admin.ImportAsync(file.Replace("77777", "lots", StringComparison.Ordinal), "name=q4.csv");

        Assert.Equal(("done", 1, 2), (import.Text("status"), import.Count("accepted"), import.Count("refused")));
        var problem = import.List("problems").Single(found => found.Text("code") == "not-a-number");
        Assert.Equal(
            ("q4.csv", 3, "cash", "lots"), (problem.Text("file"), problem.Count("row"), problem.Text("column"), problem.Text("value")));
        Assert.Contains(import.List("problems"), found => (int?)found["row"] == 4 && (string?)found["enterprise"] == "C");
    }

    [Fact]
    public async Task A_second_import_restates_only_what_differs()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("B", "2024Q4", Sound)));
        var again = await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("B", "2024Q4", Insolvent), ("C", "2024Q4", Sound)));
        Assert.Equal((1, 1, 1), (again.Count("unchanged"), again.Count("restated"), again.Count("accepted")));
        Assert.Equal(again.Text("id"), (await admin.GetAsync("/enterprises/B/statements/2024Q4")).Text("import"));
    }

    /// <summary>An import writes Marten's tables itself, so this fails if an upgrade of Marten changes what they should hold.</summary>
    [Fact]
    public async Task An_import_stores_the_same_rows_as_single_statements()
    {
        const string Rows = """
            select string_agg(
                ((to_jsonb(e) - '{seq_id,id,timestamp,tenant_id,causation_id,mt_dotnet_type}'::text[])
                    #- '{data,by,id}' #- '{data,import}' #- '{data,statement,amounts}')::text
                || ' ' || (to_jsonb(s) - '{tenant_id,timestamp,created}'::text[])::text, '' order by e.seq_id)
            from monitoring.mt_events e join monitoring.mt_streams s on (s.tenant_id, s.id) = (e.tenant_id, e.stream_id)
            where e.tenant_id = $1 and e.stream_id <> 'tenant'
            """;
        var (imported, single) = (await shared.NewTenantAsync(), await shared.NewTenantAsync());
        await imported.ImportAsync(Csv(("A", "2023Q4", Sound), ("A", "2024Q4", Sound)));
        await imported.ImportAsync(Csv(("A", "2024Q4", Insolvent), ("B", "2024Q4", Sound)));
        await single.SubmitAsync("A", "2023Q4", Sound);
        await single.SubmitAsync("A", "2024Q4", Sound);
        await single.SubmitAsync("A", "2024Q4", Insolvent);
        await single.SubmitAsync("B", "2024Q4", Sound);

        await using var database = NpgsqlDataSource.Create((await shared.GetAsync()).Database);
        async Task<string?> RowsOfAsync(ApiClient admin)
        {
            await using var query = database.CreateCommand(Rows);
            query.Parameters.AddWithValue(admin.Tenant!);
            return (string?)await query.ExecuteScalarAsync(TestContext.Current.CancellationToken);
        }

        Assert.Contains("statement_restated", await RowsOfAsync(single), StringComparison.Ordinal);
        Assert.Equal(await RowsOfAsync(single), await RowsOfAsync(imported));

        // The amounts are stored in another form, and must mean the same.
        foreach (var path in new[] { "A/statements/2023Q4", "A/statements/2024Q4", "B/statements/2024Q4" })
        {
            var expected = await single.GetAsync($"/enterprises/{path}");
            var found = await imported.GetAsync($"/enterprises/{path}");
            Assert.Equal(expected["items"]!.ToJsonString(), found["items"]!.ToJsonString());
        }
    }

    [Fact]
    public async Task A_statement_filed_while_an_import_drafts_its_step_is_seen_by_that_step()
    {
        var (admin, store) = (await shared.NewTenantAsync(), (await shared.GetAsync()).Services.GetRequiredService<IDocumentStore>());
        var cancellation = TestContext.Current.CancellationToken;
        await using var watcher = store.QuerySession(admin.Tenant);
        string path;
        await using (var writer = await EnterpriseWriter.BeginAsync(store, admin.Tenant, ["A"], cancellation))
        {
            path = $"/imports/{(await admin.PostAsync("/imports", Csv(("A", "2024Q4", Sound), ("B", "2024Q4", Sound)))).Text("id")}";
            await Eventually.TrueAsync(() => watcher.ValueAsync<bool>(
                "select exists (select from pg_locks where not granted and classid = hashtext($1)::oid)", [admin.Tenant], cancellation));
            var statement = new StoredStatement(new(2024, 4), "total_assets=1", "UAH", null, null, null);
            writer.Append("A", [new StatementSubmitted(statement) { By = new("key:1", "Meanwhile") }]);
            await writer.CommitAsync(cancellation);
        }

        var done = await admin.GetAsync($"{path}?wait=true");
        Assert.Equal(("done", 1, 1), (done.Text("status"), done.Count("accepted"), done.Count("restated")));
        Assert.Equal(8000, (await admin.AssessmentAsync("A", "2024Q4")).Number("figures.total_assets"));
    }

    [Fact]
    public async Task Several_files_in_one_request_are_one_import()
    {
        var admin = await shared.NewTenantAsync();
        using var packed = new MemoryStream();
        await using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(Csv(("B", "2024Q4", Sound))));
        using var form = new MultipartFormDataContent
        {
            { new StringContent(Csv(("A", "2024Q4", Sound))), "file", "a.csv" },
            { new ByteArrayContent(packed.ToArray()), "file", "b.csv.gz" },
        };
        Assert.Equal(2, (await admin.ImportAsync(form, "peer=true")).Count("accepted"));
        Assert.Equal(2, (await admin.ListAsync("/enterprises?peer=true")).Length);
    }

    [Fact]
    public async Task What_is_no_table_fails_with_a_reason()
    {
        var admin = await shared.NewTenantAsync();
        Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("POST", "/imports", Array.Empty<byte>()));
        var import = await admin.ImportAsync("Dear colleague, the figures will follow.");
        Assert.Equal("failed", import.Text("status"));
        Assert.NotEmpty(import.List("problems"));
    }

    [Fact]
    public async Task An_import_cut_off_by_a_shutdown_finishes_after_the_restart_with_the_same_counts()
    {
        var database = await postgres.CreateDatabaseAsync();
        ApiClient admin;
        string path;
        await using (var service = await TestService.StartAsync(database))
        {
            admin = await service.NewTenantAsync();
            path = $"/imports/{(await admin.PostAsync("/imports", Panel(enterprises: 1000, quarters: 12))).Text("id")}";
            await Eventually.TrueAsync(async () => (await admin.GetAsync(path)).Count("accepted") > 0);
        }

        await using var restarted = await TestService.StartAsync(database);
        var done = await (admin with { Service = restarted }).GetAsync($"{path}?wait=true");
        Assert.Equal(("done", 12_000, 0), (done.Text("status"), done.Count("accepted"), done.Count("unchanged")));
    }
}
