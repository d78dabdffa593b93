using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using Monitoring.Platform.Filings.Rates.Fetching;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Rates;

/// <summary>Each test runs the job with a clock of its own, against stand-ins for the two banks.</summary>
public sealed class RateFetchingTests(SharedService shared) : IAsyncLifetime
{
    private const string EcbXml = """
        <Envelope><Cube><Cube time="2025-01-02"><Cube currency="USD" rate="1.25"/></Cube></Cube></Envelope>
        """;

    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2025, 1, 2, 16, 30, 0, TimeSpan.Zero));
    private readonly List<ApiClient> tenants = [];
    private readonly List<string> asked = [];
    private WebhookReceiver nbu = null!;
    private WebhookReceiver ecb = null!;

    public async ValueTask InitializeAsync()
    {
        nbu = await WebhookReceiver.StartAsync();
        ecb = await WebhookReceiver.StartAsync();
        nbu.Answer = AnswerWithEachDayAsync;
        ecb.Answer = context => context.Response.WriteAsync(EcbXml);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var tenant in tenants)
            await tenant.PutAsync("/rate-fetching", new { });
        await nbu.DisposeAsync();
        await ecb.DisposeAsync();
    }

    [Fact]
    public async Task It_is_off_until_turned_on_and_then_catches_up_without_replacing_a_typed_rate()
    {
        var admin = await shared.NewTenantAsync();
        await RunJobAsync();
        Assert.Empty(asked);
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", "/rate-fetching/runs"));
        (await admin.SendAsync("PUT", "/rate-fetching", new { source = "ecb" })).IsInvalid("source");
        (await admin.SendAsync("PUT", "/rate-fetching", new { source = "nbu", since = "1980-01-01" })).IsInvalid("since");

        await admin.PutAsync("/rates/EUR/days/2024-12-31", new { rate = 45 });
        await TurnOnAsync(admin, "nbu");
        await RunJobAsync();
        Assert.Equal(("done", 3, "2025-01-02"), Summary(await LastAsync(admin)));
        Assert.Equal(45, (await admin.GetAsync("/rates/EUR/2024Q4")).Number("closing"));

        clock.Advance(TimeSpan.FromDays(5));
        await RunJobAsync();
        await RunJobAsync();
        Assert.Equal(["20241230-20241231", "20250101-20250102", "20250102-20250107", "20250107-20250107"], asked);
        Assert.Equal(9, (await admin.ListAsync("/rates/EUR/days")).Length);
    }

    [Fact]
    public async Task An_empty_faulty_or_endless_answer_is_reported_and_the_next_fetch_makes_up_for_it()
    {
        var admin = await shared.NewTenantAsync();
        await TurnOnAsync(admin, "nbu");
        (string Outcome, RequestDelegate Answer)[] faults =
        [
            ("empty", _ => Task.CompletedTask),
            ("empty", context => context.Response.WriteAsync("[\n]")),
            ("unreadable", context => context.Response.WriteAsync("<html><body>Closed for repairs</body></html>")),
            ("unreadable", context => context.Response.WriteAsync("""[{"cc":"EUR","rate":44,"exchangedate":"30.12.2024"},{"cc":""")),
            ("too_large", context => context.Response.Body.WriteAsync(new byte[SourceClient.MaxBytes + 1]).AsTask()),
            ("unreachable", context => Task.Run(context.Abort)),
            ("http_error", AnswerUnavailableAsync),
        ];
        foreach (var (outcome, answer) in faults)
        {
            nbu.Answer = answer;
            await RunJobAsync();
            Assert.Equal((outcome, 0, null), Summary(await LastAsync(admin)));
        }
        Assert.Equal(503, (await LastAsync(admin))!.Count("http_status"));

        nbu.Answer = AnswerWithEachDayAsync;
        await RunJobAsync();
        Assert.Equal(("done", 4, "2025-01-02"), Summary(await LastAsync(admin)));
    }

    [Fact]
    public async Task A_silent_source_times_out_and_holds_up_no_tenant_of_the_other()
    {
        var waiting = await TurnOnAsync(await shared.NewTenantAsync(), "nbu");
        var served = await TurnOnAsync(await shared.NewTenantAsync("EUR"), "ecb");
        var unquoted = await TurnOnAsync(await shared.NewTenantAsync("KZT"), "ecb");
        nbu.Hang();

        var job = RunJobAsync();
        await nbu.WaitForAsync(1);
        await Eventually.TrueAsync(async () => await LastAsync(served) is not null && await LastAsync(unquoted) is not null);
        Assert.Equal(("done", 1, "2025-01-02"), Summary(await LastAsync(served)));
        Assert.Equal("no_home_currency", Summary(await LastAsync(unquoted)).Outcome);
        Assert.Equal("/hook/recent", Assert.Single(ecb.Received).Path);
        Assert.Equal(HttpStatusCode.Conflict, await waiting.StatusAsync("POST", "/rate-fetching/runs"));

        clock.Advance(TimeSpan.FromSeconds(60));
        await job;
        Assert.Equal("timed_out", Summary(await LastAsync(waiting)).Outcome);
    }

    [Fact]
    public async Task A_long_gap_is_filled_from_the_whole_history_of_the_European_Central_Bank()
    {
        var admin = await TurnOnAsync(await shared.NewTenantAsync("EUR"), "ecb", since: "2024-06-01");
        ecb.Answer = context => context.Response.WriteAsync("Date,USD,JPY,\n2024-06-28,1.25,N/A,\n2024-05-31,1.08,N/A,\n");

        await RunJobAsync();

        Assert.Equal("/hook/history", Assert.Single(ecb.Received).Path);
        Assert.Equal(0.8, Assert.Single(await admin.ListAsync("/rates/USD/days")).Number("rate"));
    }

    private static async Task<JsonNode?> LastAsync(ApiClient admin) => (await admin.GetAsync("/rate-fetching"))["last"];

    private static (string Outcome, int Accepted, string? Through) Summary(JsonNode? last) =>
        (last!.Text("outcome"), last!.Count("accepted"), (string?)last!["through"]);

    private static Task AnswerUnavailableAsync(HttpContext context)
    {
        context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
        return Task.CompletedTask;
    }

    private Task AnswerWithEachDayAsync(HttpContext context)
    {
        DateOnly DayIn(string parameter) =>
            DateOnly.ParseExact(context.Request.Query[parameter].ToString(), "yyyyMMdd", CultureInfo.InvariantCulture);

        asked.Add($"{context.Request.Query["start"]}-{context.Request.Query["end"]}");
        var rows = new JsonArray();
        for (var day = DayIn("start"); day <= DayIn("end"); day = day.AddDays(1))
        {
            var date = day.ToString("dd.MM.yyyy", CultureInfo.InvariantCulture);
            rows.Add(new JsonObject { ["exchangedate"] = date, ["cc"] = "EUR", ["rate"] = 44, ["units"] = 1 });
        }
        return context.Response.WriteAsync(rows.ToJsonString());
    }

    private async Task<ApiClient> TurnOnAsync(ApiClient admin, string source, string since = "2024-12-30")
    {
        tenants.Add(admin);
        await admin.PutAsync("/rate-fetching", new { source, since });
        return admin;
    }

    private async Task RunJobAsync()
    {
        var sources = new RateSourceOptions { NbuUrl = nbu.Url, EcbRecentUrl = $"{ecb.Url}/recent", EcbHistoryUrl = $"{ecb.Url}/history" };
        var service = await shared.GetAsync();
        var job = ActivatorUtilities.CreateInstance<FetchRates>(service.Services, Options.Create(sources), clock);
        await job.RunAsync(TestContext.Current.CancellationToken);
    }
}
