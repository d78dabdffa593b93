using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

/// <summary>Today's platform on the database that a release left when it was killed, once the work that was waiting has ended.</summary>
public abstract class ReleasedDatabase(TestPostgres postgres, string version) : IAsyncLifetime
{
    /// <summary>Wolverine and Hangfire ignore the fake clock. A daily digest would not be due until the sessions had ended.</summary>
    private const string MakeWorkDue =
        """
        update wolverine.wolverine_incoming_envelopes set execution_time = now() where status = 'Scheduled';
        update hangfire.set set score = 0 where key = 'recurring-jobs';
        update hangfire.hash set value = (extract(epoch from now() - interval '1 hour') * 1000)::bigint::text
            where field in ('CreatedAt', 'LastExecution', 'NextExecution');
        update monitoring.mt_doc_digest_part set data = jsonb_set(data, '{at}', to_jsonb((data ->> 'at')::timestamptz - interval '1 day'));
        """;

    /// <summary>The recurring jobs would take up the same work, and so hide a stored message that can no longer be read.</summary>
    private const string HoldJobs =
        """
        create function public.hold_jobs() returns trigger language plpgsql as 'begin return null; end';
        create trigger hold_jobs before update on hangfire.jobqueue for each row execute function public.hold_jobs();
        """;

    private const string LetJobsRun = "drop function public.hold_jobs cascade";

    private TestService? service;
    private WebhookReceiver? receiver;

    public ReleaseFiles Files { get; } = new(version);

    public JsonNode Answers => field ??= Files.ReadAnswers();

    public MailServer Mail { get; } = new();

    public WebhookReceiver Receiver => receiver!;

    public Site Service => service!;

    public PlainSql Sql { get; private set; } = null!;

    /// <summary>The ids of the Hangfire jobs that the release had enqueued and not begun.</summary>
    public IReadOnlyList<string> EnqueuedJobs { get; private set; } = [];

    /// <summary>The ids of the Wolverine messages that the release had not handled.</summary>
    public IReadOnlyList<string> WaitingMessages { get; private set; } = [];

    /// <summary>An admin of the tenant, by the key that the release gave out.</summary>
    public ApiClient AdminOf(string tenant) => Service.WithKey(Answers.Text($"tenants.{tenant}.key"), tenant);

    public ApiClient Importer => Service.WithKey(Answers.Text("import.key"));

    public Task<JsonNode> ImportAsync() => Importer.GetAsync($"/imports/{Answers.Text("import.id")}");

    public Task<JsonNode> FitAsync() => AdminOf("register").GetAsync($"/fits/{Answers.Text("fit.id")}");

    public Task<List<string>> UnhandledMessagesAsync() =>
        Sql.ListAsync("select id::text from wolverine.wolverine_incoming_envelopes where status <> 'Handled'");

    public async ValueTask InitializeAsync()
    {
        var database = await postgres.CreateDatabaseAsync();
        Sql = new(database);
        receiver = await WebhookReceiver.StartAsync();
        await RestoreAsync();

        await Sql.RunAsync(HoldJobs);
        service = await StartAsync(database);
        await Eventually.TrueAsync(async () => (await ImportAsync()).Text("status") is "done" or "failed");
        await Eventually.TrueAsync(async () => (await FitAsync()).Text("status") is not ("queued" or "running"));
        await Receiver.WaitForAsync(1);

        await Sql.RunAsync(LetJobsRun);
        await Eventually.TrueAsync(async () => !(await UnfinishedJobsAsync()).Intersect(EnqueuedJobs).Any());
    }

    public async ValueTask DisposeAsync()
    {
        if (service is not null)
            await service.DisposeAsync();
        if (receiver is not null)
            await receiver.DisposeAsync();
        await Mail.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private async Task RestoreAsync()
    {
        var dump = Files.ReadDump().Replace(Answers.Text("webhook.url"), Receiver.Url, StringComparison.Ordinal);
        await Sql.RunAsync(dump);
        await Sql.RunAsync(MakeWorkDue);
        EnqueuedJobs = await UnfinishedJobsAsync();
        WaitingMessages = await UnhandledMessagesAsync();
    }

    private Task<TestService> StartAsync(string database)
    {
        // Five minutes after the kill the retry is due, while the sessions, their cookies and the invitation still hold.
        var killedAt = DateTimeOffset.Parse(Answers.Text("killed_at"), CultureInfo.InvariantCulture);
        var clock = new FakeTimeProvider(killedAt.AddMinutes(5));
        return TestService.StartAsync(database, clock, new Dictionary<string, string?>
        {
            ["Monitoring:Scans:Scheduled"] = "true",
            ["Monitoring:Webhooks:AllowPrivateAddresses"] = "true",
            ["Monitoring:Smtp:From"] = "alerts@example.org",
            ["Monitoring:Smtp:Host"] = "127.0.0.1",
            ["Monitoring:Smtp:Port"] = $"{Mail.Port}",
            ["Monitoring:Smtp:Security"] = "none",
        });
    }

    private Task<List<string>> UnfinishedJobsAsync() =>
        Sql.ListAsync("select id::text from hangfire.job where statename in ('Enqueued', 'Processing')");
}
