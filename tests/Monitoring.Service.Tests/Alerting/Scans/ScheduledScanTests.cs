using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

/// <summary>Runs the job that Hangfire runs. Its time limits are on the fake clock, so a scan is slow only when a test says so.</summary>
public sealed class ScheduledScanTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private static readonly object Calendar = new { days_after_quarter = 30, days_after_year = 30 };

    private FakeTimeProvider Clock => alerting.Clock;

    [Fact]
    public async Task A_deadline_passes_at_midnight_UTC_and_subscribers_are_told_once()
    {
        var (period, midnight) = NextDeadline();
        var admin = await TenantAsync("midnight");
        await using var receiver = await WebhookReceiver.StartAsync();
        var subscription = await admin.SubscribeAsync(receiver);
        await admin.ImportAsync(Csv(("LATE", $"{period - 1}", Sound), ("JUST-IN-TIME", $"{period - 1}", Sound)));
        await admin.PutAsync("/calendar", Calendar);

        Clock.SetUtcNow(midnight.AddSeconds(-1));
        await admin.SubmitAsync("JUST-IN-TIME", $"{period}", Sound);
        await RunJobAsync();
        Assert.Empty(await OverdueAsync(admin));

        // No event has come since the last scan, so only the time can start this one.
        Clock.SetUtcNow(midnight);
        await RunJobAsync();
        var message = Assert.Single(await receiver.WaitForAsync(1)).Json;
        Assert.Equal("LATE", message.Text("data.enterprise"));
        Assert.Equal("deadline", message.Text("data.cause"));
        Assert.Equal($"{period.LastDay.AddDays(30):O}", message.Text("data.evidence.due"));
        Assert.Equal(midnight, (DateTimeOffset)message.At("data.raised_at")!);

        Clock.Advance(TimeSpan.FromMinutes(1));
        await RunJobAsync();
        Assert.Single(await OverdueAsync(admin));
        Assert.Single(await admin.ListAsync($"{subscription}/deliveries"));
    }

    [Fact]
    public async Task A_hung_projection_holds_only_the_rules_of_tenants_whose_scores_are_behind()
    {
        var (period, midnight) = NextDeadline();
        Clock.SetUtcNow(midnight.AddDays(-2));
        var behind = await TenantAsync("behind");
        var neighbour = await TenantAsync("neighbour");
        await behind.PostAsync("/subscriptions", new { channel = "email", address = "cfo@example.org", digest = "day" });
        foreach (var admin in new[] { behind, neighbour })
        {
            await admin.SubmitAsync("A", $"{period - 1}", Insolvent);
            await admin.PutAsync("/calendar", Calendar);
            await admin.ScanAsync();
        }

        await using (await HeldLocks.TakeAsync(alerting.Service.Database, "lock monitoring.members in share mode"))
        {
            await behind.PutAsync($"/enterprises/A/statements/{period}", new { months = 12, sector = "10.71", items = Insolvent });
            Clock.SetUtcNow(midnight);
            await PassTimeUntilAsync(RunJobAsync());

            await PassTimeUntilAsync(Eventually.TrueAsync(async () => await OverdueAsync(neighbour) is [_]));
            await alerting.Mail.WaitForAsync("cfo@example.org", 1);
            Assert.Empty(await OverdueAsync(behind));
        }

        await behind.ScanAsync();
        Assert.Empty(await OverdueAsync(behind));
    }

    [Fact]
    public async Task A_tenant_that_is_set_aside_still_gets_its_waiting_digest()
    {
        var admin = await TenantAsync("set-aside");
        await admin.SubscribeAsync(new { channel = "email", address = "aside@example.org", digest = "day" });
        await admin.FileAndScanAsync("WAITING", Insolvent);
        await RawDatabase.AppendAsync(admin, "enterprise/WAITING", "enterprise_described", "{}");
        await Eventually.TrueAsync(async () => await admin.StatusAsync("GET", "/assessments") == HttpStatusCode.ServiceUnavailable);

        Clock.Advance(TimeSpan.FromDays(1));
        await RunJobAsync();

        var mail = Assert.Single(await alerting.Mail.WaitForAsync("aside@example.org", 1));
        Assert.Contains("WAITING", mail.TextBody);
    }

    [Fact]
    public async Task Slow_scans_make_way_for_the_next_tenant_and_are_not_started_twice()
    {
        ApiClient[] slow = [await TenantAsync("a-slow-1"), await TenantAsync("a-slow-2")];
        var healthy = await TenantAsync("a-swift");
        await healthy.SubmitAsync("A", "2024Q4", Insolvent);
        foreach (var admin in slow)
        {
            await admin.ScanAsync();
            await admin.SubmitAsync("A", "2024Q4", Sound);
        }

        var database = alerting.Service.Database;
        await using (await HeldLocks.TakeAsync(database, "select from monitoring.mt_doc_scan_mark where id like 'a-slow-%' for update"))
        {
            var first = RunJobAsync();
            await Eventually.TrueAsync(async () => await BlockedAsync(database) == slow.Length);
            Assert.Empty(await healthy.ListAsync("/alerts"));

            Clock.Advance(TimeSpan.FromMinutes(1));
            await Eventually.TrueAsync(async () => await healthy.ListAsync("/alerts") is [_, ..]);
            await first.WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);

            // The clock stands still, so this job would never end if it waited for the slow scans.
            await RunJobAsync().WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);
            Assert.Equal(slow.Length, await BlockedAsync(database));
        }

        // The slow scans were not cut off, so they have left nothing to do.
        foreach (var admin in slow)
            Assert.Equal("unchanged", (await admin.PostAsync("/scans")).Text("status"));
    }

    private static Task<JsonNode[]> OverdueAsync(ApiClient admin) => admin.ListAsync("/alerts?rule=overdue");

    private static async Task<int> BlockedAsync(string database)
    {
        var waiting = await new PlainSql(database).ListAsync(
            "select query from pg_stat_activity where datname = current_database() and wait_event = 'transactionid'");
        return waiting.Count;
    }

    /// <summary>The present quarter, and the instant at which its statement becomes overdue.</summary>
    private (Quarter Period, DateTimeOffset Midnight) NextDeadline()
    {
        var period = Quarter.Containing(DateOnly.FromDateTime(Clock.GetUtcNow().UtcDateTime));
        return (period, new(period.LastDay.AddDays(31), TimeOnly.MinValue, TimeSpan.Zero));
    }

    private async Task<ApiClient> TenantAsync(string id)
    {
        var created = await alerting.Service.Operator.PostAsync("/tenants", new { id, name = id, currency = "UAH" });
        return alerting.Service.WithKey(created.Text("api_key"), id);
    }

    private Task RunJobAsync()
    {
        var job = ActivatorUtilities.CreateInstance<ScanTenants>(alerting.Service.Services, Options.Create(new ScanOptions()));
        return job.RunAsync(TestContext.Current.CancellationToken);
    }

    private async Task PassTimeUntilAsync(Task work)
    {
        await Eventually.TrueAsync(() =>
        {
            Clock.Advance(TimeSpan.FromSeconds(1));
            return Task.FromResult(work.IsCompleted);
        });
        await work;
    }
}
