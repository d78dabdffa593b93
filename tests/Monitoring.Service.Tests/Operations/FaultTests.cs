using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Host.Database;
using Monitoring.Import;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations;

/// <summary>Two real nodes and a PostgreSQL of their own. It runs alone, since it has a deadline to hold.</summary>
[Collection(nameof(FaultTests))]
[CollectionDefinition(nameof(FaultTests), DisableParallelization = true)]
public sealed class FaultTests
{
    private const int Seed = 8;

    private readonly ConcurrentDictionary<string, IReadOnlyDictionary<string, decimal>> acknowledged = new();
    private volatile ApiClient[] nodes = [];
    private volatile bool stopping;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Nothing_is_lost_or_doubled_when_connections_the_database_and_a_node_fail_under_load()
    {
        using var folder = new ScratchFolder();
        await using var postgres = await EmbeddedPostgres.StartAsync(folder.Path, TextWriter.Null, Cancellation);
        await using var receiver = await WebhookReceiver.StartAsync();
        var settings = new Dictionary<string, string> { ["Monitoring__Webhooks__AllowPrivateAddresses"] = "true" };
        using var first = await ServiceProcess.StartAsync(postgres.ConnectionString, settings);
        using var second = await ServiceProcess.StartAsync(postgres.ConnectionString, settings);
        var admin = await first.NewTenantAsync();
        var subscription =
            $"/subscriptions/{(await admin.PostAsync("/subscriptions", new { channel = "webhook", url = receiver.Url })).Text("id")}";
        nodes = [admin, admin with { Service = second }];
        var load = Task.WhenAll(Enumerable.Range(0, 3).Select(FileAsync).Append(KeepScanningAsync()));

        await MoreFiledAsync();
        await AskAsync(
            "select count(pg_terminate_backend(pid))::text from pg_stat_activity where usename = user and pid <> pg_backend_pid()");
        await MoreFiledAsync();

        // The embedded server starts itself again, once it has its settings back. Until then, the answer says to try later.
        var configuration = Path.Combine(new Cluster(folder.Path).Folder, "postgresql.conf");
        File.Move(configuration, $"{configuration}.away");
        using (var server = Process.GetProcessById(Postmaster.Read(new Cluster(folder.Path))!.Pid))
            server.Kill(entireProcessTree: true);
        var away = await admin.SendAsync("GET", "/assessments");
        Assert.Equal((HttpStatusCode.ServiceUnavailable, TimeSpan.FromSeconds(5)), (away.Status, away.Headers.RetryAfter?.Delta));
        using var browser = new HttpRequestMessage(HttpMethod.Get, "/unsubscribe/any") { Headers = { Accept = { new("text/html") } } };
        var page = await first.Http.SendAsync(browser, TestContext.Current.CancellationToken);
        Assert.Equal((HttpStatusCode.ServiceUnavailable, "text/html"), (page.StatusCode, page.Content.Headers.ContentType?.MediaType));
        File.Move($"{configuration}.away", configuration);
        await MoreFiledAsync();

        // Either node may be running the projection. Once the first is dead, the second must be, so its death is a sure failover.
        await KillAsync(first, admin with { Service = second });
        using var third = await ServiceProcess.StartAsync(postgres.ConnectionString, settings);
        nodes = [nodes[0], admin = admin with { Service = third }];
        await MoreFiledAsync();
        var panel = Panel(enterprises: 300, quarters: 8);
        var import = (await nodes[0].PostAsync("/imports", panel)).Text("id");
        await KillAsync(second, admin);
        await MoreFiledAsync();
        stopping = true;
        await load;

        Assert.Equal(2400, (await admin.GetAsync($"/imports/{import}?wait=true")).Count("accepted"));
        Assert.Equal(
            $"{acknowledged.Count + 2400}", await AskAsync("select count(*)::text from monitoring.mt_events where type like 'statement%'"));
        Assert.Equal(EnginesTable(panel), (await admin.TextAsync("/assessments?format=csv")).Split('\n').Order(StringComparer.Ordinal));
        await AssertAlertsAsync(admin, subscription, receiver);

        async Task<string?> AskAsync(string sql)
        {
            await using var database = NpgsqlDataSource.Create(postgres.ConnectionString);
            await using var command = database.CreateCommand(sql);
            return await command.ExecuteScalarAsync(Cancellation) as string;
        }
    }

    private static object Body(IReadOnlyDictionary<string, decimal> items) => new { months = 12, sector = "Load", items };

    private static async Task AssertAlertsAsync(ApiClient admin, string subscription, WebhookReceiver receiver)
    {
        await admin.ScanAsync();
        var atCrisis = await admin.ListAsync("/assessments?period=2024Q4&method=bankruptcy_warning&level=crisis&limit=10000");
        var critical = await admin.ListAsync("/alerts?rule=critical-state&limit=10000");
        Assert.Equal(atCrisis.Select(row => row.Text("enterprise")).Order(), critical.Select(alert => alert.Text("enterprise")).Order());

        await Eventually.TrueAsync(async () => await admin.ListAsync($"{subscription}/deliveries?status=pending") is []);
        var raised = receiver.Received.DistinctBy(posted => posted.Id).Where(posted => posted.Json.Text("type") == "alert.raised");
        Assert.Equal(
            (await admin.ListAsync("/alerts?limit=10000")).Select(alert => alert.Text("id")).Order(),
            raised.Select(posted => posted.Json.Text("data.id")).Order());
    }

    private IEnumerable<string> EnginesTable(string panel)
    {
        var singles = Csv(acknowledged.Select(entry => (entry.Key, "2024Q4", entry.Value)))
            .Replace(",10.71,", ",Load,", StringComparison.Ordinal);
        InputFile[] files =
            [.. new[] { panel, singles }.Select(text => new InputFile("a.csv", () => new MemoryStream(Encoding.UTF8.GetBytes(text))))];
        var engine = new Engine(Policy.Default, "UAH");
        var table = new ScoreTable(engine.Methods, withRatios: false);
        var csv = new StringBuilder(table.CsvHeader);
        foreach (var row in engine.ScoreAll(
            LoadedFiles.Load(files, new(), DateOnly.MaxValue).Enterprises.Select(one => new Enterprise(one.Code, one.Ledger))))
            table.AppendCsv(csv, row);
        return csv.ToString().Split('\n').Order(StringComparer.Ordinal);
    }

    private async Task KillAsync(ServiceProcess node, ApiClient survivor)
    {
        node.Kill();
        nodes = [survivor];

        // This is answered only once the survivor has taken over the projection.
        var code = $"AFTER-{acknowledged.Count}";
        try
        {
            await SendAsync(new(Seed), "PUT", $"/enterprises/{code}/statements/2024Q4?wait=true", Body(acknowledged[code] = Insolvent));
        }
        catch (TaskCanceledException)
        {
            var health = await survivor.Service.Http.GetAsync("/health/ready", Cancellation);
            var state = await health.Content.ReadAsStringAsync(Cancellation);
            Assert.Fail($"The survivor did not take the projection over. {state}\n{((ServiceProcess)survivor.Service).Log}");
        }
    }

    private async Task FileAsync(int client)
    {
        var random = new Random(Seed + client);
        for (var i = 0; i < 1_000 && !stopping; i++)
        {
            var items = (random.Next(6) == 0 ? Insolvent : Sound).With(("revenue", random.Next(9_000, 15_000)));
            await SendAsync(random, "PUT", $"/enterprises/E{client}-{i}/statements/2024Q4", Body(items));
            acknowledged[$"E{client}-{i}"] = items;
            await Task.Delay(random.Next(100), Cancellation);
        }
    }

    private async Task KeepScanningAsync()
    {
        for (var random = new Random(Seed); !stopping; await Task.Delay(500, Cancellation))
            await SendAsync(random, "POST", "/scans", null);
    }

    /// <summary>
    /// As a client should: to either node, and again until one says that it is done. Only 503 may be the answer meanwhile.
    /// </summary>
    private Task SendAsync(Random random, string method, string path, object? body) => Eventually.TrueAsync(async () =>
    {
        try
        {
            var (all, pick) = (nodes, random.Next(2));
            var reply = await all[pick % all.Length].SendAsync(method, path, body);
            return reply.Status != HttpStatusCode.ServiceUnavailable && reply.Succeeded() is not null;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    });

    private Task MoreFiledAsync()
    {
        var wanted = acknowledged.Count + 40;
        return Eventually.TrueAsync(() => Task.FromResult(acknowledged.Count >= wanted));
    }
}
