using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Subscriptions;

/// <summary>These tenants raise no alert while they have a webhook, so nothing is sent to its address.</summary>
public sealed class RepeatedSubscriptionTests(SharedService shared)
{
    private const string Url = "https://receiver.invalid/alerts";

    [Fact]
    public async Task Requests_at_once_make_one_subscription_and_each_gets_its_secret()
    {
        var admin = await shared.NewTenantAsync();
        string[][] orders = [["overdue", "sharp-fall"], ["sharp-fall", "overdue"]];
        var answers = await Task.WhenAll(Enumerable.Range(0, 6).Select(
            i => admin.PostAsync("/subscriptions", new { channel = "webhook", url = Url, rules = orders[i % 2] })));

        Assert.Single(await admin.ListAsync("/subscriptions"));
        Assert.Single(answers.DistinctBy(answer => (answer.Text("id"), answer.Text("secret"))));
        Assert.Equal(5, answers.Count(answer => (bool?)answer["existing"] == true));
    }

    [Fact]
    public async Task Another_owner_or_another_filter_makes_another()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubscribeAsync(new { channel = "webhook", url = Url });
        await admin.SubscribeAsync(new { channel = "webhook", url = Url, min_severity = "critical" });
        await (await admin.AsAsync("admin")).SubscribeAsync(new { channel = "webhook", url = Url });
        Assert.Equal(3, (await admin.ListAsync("/subscriptions")).Length);
    }

    [Fact]
    public async Task A_repeat_turns_the_subscription_on_and_sends_no_open_alert_twice()
    {
        var admin = await shared.NewTenantAsync();
        await admin.FileAndScanAsync("A", Insolvent);
        var subscription = await admin.SubscribeAsync(new { channel = "email", address = "a@example.org" });
        await admin.PatchAsync(subscription, new { enabled = false });

        for (var repeat = 0; repeat < 2; repeat++)
        {
            var again = await admin.SubscribeAsync(new { channel = "email", address = "a@example.org", include_open = true });
            Assert.Equal(subscription, again);
            await admin.ScanAsync();
            Assert.Single(await admin.ListAsync($"{subscription}/deliveries"));
        }
    }
}
