using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Delivery;

/// <summary>The end of an alert reaches exactly those who heard of it.</summary>
public sealed class RecipientTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private static readonly string[] RaisedAndResolved = ["alert.raised", "alert.resolved"];

    private readonly string address = $"{Guid.NewGuid():N}@example.org";

    [Fact]
    public async Task The_end_is_told_though_the_severity_fell_or_the_filters_changed_but_not_to_a_later_subscriber()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var strict = await admin.SubscribeAsync(new { channel = "webhook", url = receiver.Url, min_severity = "critical" });
        var narrowed = await admin.SubscribeAsync(receiver);
        await admin.FileAndScanAsync("A", Insolvent);
        var later = await admin.SubscribeAsync(new { channel = "webhook", url = $"{receiver.Url}/later" });
        await admin.PatchAsync(narrowed, new { min_severity = "critical" });
        foreach (var severity in new[] { "info", "critical", "info" })
        {
            await admin.PatchAsync("/rules/critical-state", new { severity });
            await admin.ScanAsync();
        }

        await admin.FileAndScanAsync("A", Sound);
        Assert.Equal(RaisedAndResolved, await admin.DeliveredAsync(strict));
        Assert.Equal(RaisedAndResolved, await admin.DeliveredAsync(narrowed));
        Assert.Empty(await admin.ListAsync($"{later}/deliveries"));
    }

    [Fact]
    public async Task The_end_of_a_raising_that_failed_is_told_only_once_the_raising_is_sent_again()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(new { channel = "email", address = "nobody@example.org" });
        await admin.FileAndScanAsync("A", Insolvent);
        var failed = await admin.AttemptedAsync(subscription);
        await admin.PatchAsync(subscription, new { address });
        await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("B", "2024Q4", Insolvent)));
        await admin.ScanAsync();
        await admin.DeliveredAsync(subscription);
        Assert.Equal("[Test holding] Critical state: B", Assert.Single(alerting.Mail.To(address)).Subject);

        await admin.PostAsync($"{subscription}/redeliveries", new { delivery = failed.Text("id") });
        await admin.DeliveredAsync(subscription);
        await admin.ScanAsync();
        await admin.DeliveredAsync(subscription);
        Assert.Equal(
            ["[Test holding] Critical state: A", "[Test holding] Resolved, Critical state: A"],
            alerting.Mail.To(address).Skip(1).Select(mail => mail.Subject));
    }

    [Fact]
    public async Task Old_deliveries_are_pruned_but_not_pending_ones_nor_who_was_told()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(receiver);
        await admin.FileAndScanAsync("A", Insolvent);
        await admin.DeliveredAsync(subscription);
        alerting.Clock.Advance(TimeSpan.FromSeconds(1));
        receiver.AnswerWith(500);
        await admin.FileAndScanAsync("B", Insolvent);
        await admin.AttemptedAsync(subscription);

        alerting.Clock.Advance(TimeSpan.FromDays(89));
        await admin.ScanAsync();
        Assert.Equal(2, (await admin.ListAsync($"{subscription}/deliveries")).Length);
        alerting.Clock.Advance(TimeSpan.FromDays(2));
        await admin.ScanAsync();
        Assert.Equal("pending", Assert.Single(await admin.ListAsync($"{subscription}/deliveries")).Text("status"));

        receiver.AnswerWith(204);
        await alerting.PassAsync(TimeSpan.FromHours(1));
        Assert.Equal(["alert.raised"], await admin.DeliveredAsync(subscription));

        // That delivery is old and no longer pending, so this scan prunes it too.
        await admin.FileAndScanAsync("A", Sound);
        Assert.Equal(["alert.resolved"], await admin.DeliveredAsync(subscription));
    }

    [Fact]
    public async Task Whom_the_first_release_told_is_read_from_its_log_and_its_waiting_digests()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var webhook = await admin.SubscribeAsync(receiver);
        var prompt = await admin.SubscribeAsync(new { channel = "email", address });
        var daily = await admin.SubscribeAsync(new { channel = "email", address = $"daily{address}", digest = "day" });
        await admin.FileAndScanAsync("A", Insolvent);
        await admin.DeliveredAsync(webhook);
        await admin.DeliveredAsync(prompt);
        var later = await admin.SubscribeAsync(new { channel = "webhook", url = $"{receiver.Url}/later" });

        await using var session = alerting.Service.Services.GetRequiredService<IDocumentStore>().LightweightSession(admin.Tenant);
        session.QueueSqlCommand("delete from monitoring.alert_recipients where tenant_id = ?", admin.Tenant);
        session.QueueSqlCommand(
            "update monitoring.mt_doc_scan_mark set data = data - 'has_recipients' where id = ?", admin.Tenant);
        await session.SaveChangesAsync(TestContext.Current.CancellationToken);

        await admin.FileAndScanAsync("A", Sound);
        await alerting.PassAsync(TimeSpan.FromDays(1));
        await admin.ScanAsync();
        Assert.Equal(RaisedAndResolved, await admin.DeliveredAsync(webhook));
        Assert.Equal(["digest", "digest"], await admin.DeliveredAsync(prompt));
        await admin.DeliveredAsync(daily);
        Assert.EndsWith("1 alert raised, 1 resolved", Assert.Single(alerting.Mail.To($"daily{address}")).Subject);
        Assert.Empty(await admin.DeliveredAsync(later));
    }
}
