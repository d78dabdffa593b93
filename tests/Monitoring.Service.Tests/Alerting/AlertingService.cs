using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Alerting;

/// <summary>A platform with a fake clock and a mail server, for one class of tests, which run one after another.</summary>
public sealed class AlertingService(TestPostgres postgres) : IAsyncLifetime
{
    public const string PublicUrl = "https://monitoring.example.org";

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2025, 1, 15, 12, 0, 0, TimeSpan.Zero));

    public MailServer Mail { get; } = new();

    public TestService Service { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Service = await TestService.StartAsync(
        await postgres.CreateDatabaseAsync(), Clock, new Dictionary<string, string?>
        {
            ["Monitoring:PublicUrl"] = PublicUrl,
            ["Monitoring:Webhooks:AllowPrivateAddresses"] = "true",
            ["Monitoring:Smtp:Host"] = "127.0.0.1",
            ["Monitoring:Smtp:Port"] = $"{Mail.Port}",
            ["Monitoring:Smtp:Security"] = "none",
            ["Monitoring:Smtp:From"] = "Monitoring <alerts@example.org>",
        });

    /// <summary>An admin of a new tenant that has only this one of the default rules, if any.</summary>
    public async Task<ApiClient> TenantAsync(string? rule = "critical-state", string name = "Test holding")
    {
        var admin = await Service.NewTenantAsync(name: name);
        await admin.KeepRulesAsync(rule is null ? [] : [rule]);
        return admin;
    }

    /// <summary>Moves the clock, and runs the job that starts the retries which are then due.</summary>
    public Task PassAsync(TimeSpan time)
    {
        Clock.Advance(time);
        return RunAsync<DeliverDue>(job => job.RunAsync(CancellationToken.None));
    }

    public async Task RunAsync<TJob>(Func<TJob, Task> run)
    {
        await using var scope = Service.Services.CreateAsyncScope();
        await run(ActivatorUtilities.CreateInstance<TJob>(scope.ServiceProvider));
    }

    public async ValueTask DisposeAsync()
    {
        await Service.DisposeAsync();
        await Mail.DisposeAsync();
    }
}

internal static class AlertingClient
{
    /// <summary>Deletes every rule but those that a test is about.</summary>
    public static async Task KeepRulesAsync(this ApiClient admin, params string[] ids)
    {
        var rules = await admin.ListAsync("/rules");
        foreach (var other in rules.Select(rule => rule.Text("id")).Except(ids))
            await admin.DeleteAsync($"/rules/{other}");
    }

    /// <summary>Scans, and gives the open alerts.</summary>
    public static async Task<JsonNode[]> ScanAsync(this ApiClient client)
    {
        await client.PostAsync("/scans?wait=true");
        return await client.ListAsync("/alerts?status=open&limit=1000");
    }

    public static Task<JsonNode> AlertAsync(this ApiClient client, JsonNode alert) => client.GetAsync($"/alerts/{alert.Text("id")}");

    /// <returns>The subscription's address in the API.</returns>
    public static Task<string> SubscribeAsync(this ApiClient client, WebhookReceiver receiver) =>
        client.SubscribeAsync(new { channel = "webhook", url = receiver.Url });

    /// <returns>The subscription's address in the API.</returns>
    public static async Task<string> SubscribeAsync(this ApiClient client, object body) =>
        $"/subscriptions/{(await client.PostAsync("/subscriptions", body)).Text("id")}";

    /// <summary>Files a statement, and scans.</summary>
    public static async Task<JsonNode[]> FileAndScanAsync(
        this ApiClient client, string code, IReadOnlyDictionary<string, decimal> items, string period = "2024Q4")
    {
        await client.SubmitAsync(code, period, items);
        return await client.ScanAsync();
    }

    /// <summary>The types of the delivered messages, sorted, once none is pending but those that a mute holds back.</summary>
    public static async Task<string[]> DeliveredAsync(this ApiClient client, string subscription)
    {
        JsonNode[] log = [];
        await Eventually.TrueAsync(async () =>
        {
            log = await client.ListAsync($"{subscription}/deliveries");
            return log.All(delivery => delivery.Text("status") != "pending" || (bool?)delivery["muted"] == true);
        });
        return [.. log.Where(delivery => delivery.Text("status") == "delivered").Select(delivery => delivery.Text("type")).Order()];
    }

    /// <summary>The newest delivery, once it has had that many attempts.</summary>
    public static async Task<JsonNode> AttemptedAsync(this ApiClient client, string subscription, int attempts = 1)
    {
        await Eventually.TrueAsync(
            async () => (await client.GetAsync(subscription)).At("last_delivery.attempts")?.AsArray().Count >= attempts);
        return (await client.GetAsync(subscription)).At("last_delivery")!;
    }
}
