using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Delivery;

/// <summary>A mute that is set while a message already waits.</summary>
public sealed class MutedDeliveryTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private readonly string address = $"{Guid.NewGuid():N}@example.org";

    [Fact]
    public async Task A_retry_waits_for_the_mute_and_keeps_its_id_unless_its_alert_has_ended()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var (admin, subscription) = await FailedOnceAsync(receiver, "STAYS", "PASSES");
        var mute = await MuteAsync(admin);
        await alerting.PassAsync(TimeSpan.FromSeconds(6));
        Assert.Empty(await admin.DeliveredAsync(subscription));
        await admin.FileAndScanAsync("PASSES", Sound);
        Assert.Equal(2, receiver.Received.Length);

        await admin.DeleteAsync(mute);
        await admin.ScanAsync();
        Assert.Equal(["alert.raised"], await admin.DeliveredAsync(subscription));
        var aboutStays = receiver.Received.Where(posted => posted.Json.Text("data.enterprise") == "STAYS").ToList();
        Assert.Equal(2, aboutStays.Count);
        Assert.Single(aboutStays.DistinctBy(posted => posted.Id));
    }

    [Fact]
    public async Task A_test_and_a_redelivery_are_not_muted()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var (admin, subscription) = await FailedOnceAsync(receiver, "A");
        var delivery = (await admin.AttemptedAsync(subscription)).Text("id");
        await MuteAsync(admin);
        await alerting.PassAsync(TimeSpan.FromSeconds(6));
        await admin.PostAsync($"{subscription}/test");
        Assert.Equal(["test"], await admin.DeliveredAsync(subscription));

        await admin.PostAsync($"{subscription}/redeliveries", new { delivery });
        Assert.Equal(["alert.raised", "test"], await admin.DeliveredAsync(subscription));
    }

    [Fact]
    public async Task A_waiting_digest_goes_without_the_muted_alerts_which_follow_if_they_are_still_open()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(new { channel = "email", address, digest = "day" });
        await admin.ImportAsync(Csv(("LOUD", "2024Q4", Insolvent), ("STAYS", "2024Q4", Insolvent), ("PASSES", "2024Q4", Insolvent)));
        await admin.ScanAsync();
        await MuteAsync(admin, "STAYS");
        await MuteAsync(admin, "PASSES");
        await alerting.PassAsync(TimeSpan.FromDays(1));
        await admin.FileAndScanAsync("PASSES", Sound);
        await admin.DeliveredAsync(subscription);
        Assert.Equal(["[Test holding] Critical state: LOUD"], Subjects());

        for (var day = 0; day < 2; day++)
        {
            await alerting.PassAsync(TimeSpan.FromDays(1));
            await admin.ScanAsync();
            await admin.DeliveredAsync(subscription);
        }

        Assert.Equal(["[Test holding] Critical state: LOUD", "[Test holding] Critical state: STAYS"], Subjects());
    }

    [Fact]
    public async Task The_retry_of_a_digest_that_tells_of_an_end_waits_for_the_mute_too()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(new { channel = "email", address });
        await admin.FileAndScanAsync("A", Insolvent);
        await admin.DeliveredAsync(subscription);
        alerting.Clock.Advance(TimeSpan.FromMinutes(1));
        alerting.Mail.IsBusy = true;
        await admin.FileAndScanAsync("A", Sound);
        await admin.AttemptedAsync(subscription);
        alerting.Mail.IsBusy = false;

        var mute = await MuteAsync(admin);
        await alerting.PassAsync(TimeSpan.FromSeconds(6));
        Assert.Single(await admin.DeliveredAsync(subscription));
        await admin.DeleteAsync(mute);
        await admin.ScanAsync();
        await admin.DeliveredAsync(subscription);
        Assert.Equal(["[Test holding] Critical state: A", "[Test holding] Resolved, Critical state: A"], Subjects());
    }

    private IEnumerable<string?> Subjects() => alerting.Mail.To(address).Select(mail => mail.Subject);

    /// <returns>The address of a mute that lasts two days.</returns>
    private async Task<string> MuteAsync(ApiClient admin, string? enterprise = null)
    {
        var mute = await admin.PostAsync("/mutes", new { reason = "Audit", enterprise, until = alerting.Clock.GetUtcNow().AddDays(2) });
        return $"/mutes/{mute.Text("id")}";
    }

    /// <summary>Raises an alert on each enterprise. The receiver refuses the first attempts, and will take the retries.</summary>
    private async Task<(ApiClient Admin, string Subscription)> FailedOnceAsync(WebhookReceiver receiver, params string[] codes)
    {
        receiver.AnswerWith(500);
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(receiver);
        await admin.ImportAsync(Csv(codes.Select(code => (code, "2024Q4", Insolvent))));
        await admin.ScanAsync();
        await Eventually.TrueAsync(
            async () => (await admin.ListAsync($"{subscription}/deliveries")).All(delivery => delivery.List("attempts").Length == 1));
        receiver.AnswerWith(204);
        return (admin, subscription);
    }
}
