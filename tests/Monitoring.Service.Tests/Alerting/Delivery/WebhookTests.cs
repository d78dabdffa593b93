using System.Net;
using System.Security.Cryptography;
using System.Text;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Access;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Delivery;

public sealed class WebhookTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    [Fact]
    public async Task A_signed_message_says_who_and_what_and_links_to_the_enterprise()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var secret = (await admin.PostAsync("/subscriptions", new { channel = "webhook", url = receiver.Url })).Text("secret");
        await admin.SubmitAsync("ТОВ 1/2", "2024Q4", Insolvent);
        var alert = Assert.Single(await admin.ScanAsync());

        var posted = Assert.Single(await receiver.WaitForAsync(1));
        Assert.Equal(("alert.raised", alert.Text("id")), (posted.Json.Text("type"), posted.Json.Text("data.id")));
        Assert.Equal(alert.Text("message"), posted.Json.Text("data.message"));
        Assert.Equal(
            $"{AlertingService.PublicUrl}/enterprises/%D0%A2%D0%9E%D0%92%201%2F2?tenant={admin.Tenant}", posted.Json.Text("data.url"));
        Assert.Equal(Encoding.UTF8.GetByteCount(posted.Body), posted.Headers.ContentLength);
        Assert.True(IsSigned(posted, secret));
        Assert.DoesNotContain("whsec_", await admin.TextAsync("/subscriptions"));
    }

    [Fact]
    public async Task Retries_keep_the_id_go_on_for_three_days_and_can_be_started_again_by_hand()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        receiver.AnswerWith(500);
        var (admin, subscription) = await RaisedAsync(receiver);

        var delivery = await admin.AttemptedAsync(subscription);
        var (began, pauses) = (alerting.Clock.GetUtcNow(), new List<TimeSpan>());
        while (delivery.Text("status") == "pending")
        {
            pauses.Add((DateTimeOffset)delivery["next_attempt_at"]! - alerting.Clock.GetUtcNow());
            await alerting.PassAsync(pauses[^1]);
            delivery = await admin.AttemptedAsync(subscription, pauses.Count + 1);
        }

        Assert.All(pauses.Zip([5, 300, 1800, 7200]), pause => Assert.InRange(pause.First.TotalSeconds / pause.Second, 0.999, 1.1));
        Assert.InRange((alerting.Clock.GetUtcNow() - began).TotalDays, 3, 3.5);
        Assert.Equal("failed", delivery.Text("status"));

        receiver.AnswerWith(204);
        Assert.Equal(1, (await admin.PostAsync($"{subscription}/redeliveries")).Count("queued"));
        Assert.Equal("delivered", (await admin.AttemptedAsync(subscription, pauses.Count + 2)).Text("status"));
        Assert.Single(receiver.Received.DistinctBy(posted => (posted.Id, posted.Body)));
    }

    [Fact]
    public async Task An_attempt_keeps_its_code_for_pages_and_one_stored_as_text_alone_still_reads()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        receiver.AnswerWith(204);
        var (admin, subscription) = await RaisedAsync(receiver);
        var shown = (await admin.AttemptedAsync(subscription))["attempts"]![0]!.AsObject();
        Assert.Equal(["at", "delivered", "result"], shown.Select(field => field.Key));

        var attempt = await OnlyAttemptAsync();
        Assert.Equal("webhook-answered", attempt.ResultMessage?.Code);
        Assert.Equal("204", Assert.Single(attempt.ResultMessage!.Arguments).Text);

        // Release 0.1.0 stored an attempt exactly as the API shows it.
        await using var session = Store().LightweightSession(admin.Tenant);
        session.QueueSqlCommand("update monitoring.deliveries set attempts = ? where tenant_id = ?", $"[{shown}]", admin.Tenant);
        await session.SaveChangesAsync(TestContext.Current.CancellationToken);
        Assert.Equal(attempt with { ResultMessage = null }, await OnlyAttemptAsync());

        IDocumentStore Store() => alerting.Service.Services.GetRequiredService<IDocumentStore>();

        async Task<Attempt> OnlyAttemptAsync()
        {
            var id = Guid.Parse(subscription.Split('/')[^1]);
            var caller = new Caller(admin.Tenant, new("key:test", "An admin"), Role.Admin);
            var log = await DeliveryQueries.ListAsync(id, new(), caller, Store(), TestContext.Current.CancellationToken);
            return Assert.Single(Assert.Single(log.Value!.Items).Attempts);
        }
    }

    [Fact]
    public async Task Retry_After_is_heeded_and_a_resolution_does_not_overtake_its_raising()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        receiver.AnswerWith(429, "Retry-After", "600");
        var (admin, subscription) = await RaisedAsync(receiver);
        Assert.Equal(alerting.Clock.GetUtcNow().AddMinutes(10),
            (DateTimeOffset)(await admin.AttemptedAsync(subscription))["next_attempt_at"]!, TimeSpan.FromMilliseconds(1));

        receiver.AnswerWith(200);
        await admin.SubmitAsync("A", "2024Q4", Sound);
        await admin.ScanAsync();
        await alerting.PassAsync(TimeSpan.FromMinutes(11));
        Assert.Equal(["alert.raised", "alert.raised", "alert.resolved"],
            (await receiver.WaitForAsync(3)).Select(posted => posted.Json.Text("type")));
    }

    [Fact]
    public async Task A_redirect_is_a_failure_and_410_turns_the_subscription_off()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        receiver.AnswerWith(307, "Location", "/elsewhere");
        var (admin, subscription) = await RaisedAsync(receiver);
        Assert.Equal("pending", (await admin.AttemptedAsync(subscription)).Text("status"));

        receiver.AnswerWith(410);
        await alerting.PassAsync(TimeSpan.FromSeconds(6));
        await admin.AttemptedAsync(subscription, 2);
        Assert.Equal("gone", (await admin.GetAsync(subscription)).Text("stopped"));
        Assert.Equal(["/hook", "/hook"], receiver.Received.Select(posted => posted.Path));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"{subscription}/test"));
    }

    [Fact]
    public async Task A_receiver_that_hangs_delays_no_other()
    {
        await using var hanging = await WebhookReceiver.StartAsync();
        await using var prompt = await WebhookReceiver.StartAsync();
        hanging.Hang();
        var admin = await alerting.TenantAsync();
        var slow = new List<string>();
        for (var i = 0; i < 12; i++)
            slow.Add(await admin.SubscribeAsync(new { channel = "webhook", url = $"{hanging.Url}/{i}" }));
        await admin.SubscribeAsync(prompt);
        await admin.ImportAsync(Csv(Enumerable.Range(0, 20).Select(i => ($"E{i}", "2024Q4", Insolvent))));
        await admin.ScanAsync();

        Assert.Equal(20, (await prompt.WaitForAsync(20)).DistinctBy(posted => posted.Id).Count());
        Assert.InRange((await hanging.WaitForAsync(12)).Length, 12, 24);
        foreach (var subscription in slow)
            await admin.DeleteAsync(subscription);
    }

    [Fact]
    public async Task A_replaced_secret_signs_beside_the_new_one_for_a_day()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var made = await admin.PostAsync("/subscriptions", new { channel = "webhook", url = receiver.Url });
        var path = $"/subscriptions/{made.Text("id")}";
        string[] secrets = [made.Text("secret"), (await admin.PostAsync($"{path}/secret")).Text("secret")];

        Assert.Equal("delivered", (await admin.PostAsync($"{path}/test?wait=true")).Text("status"));
        await alerting.PassAsync(TimeSpan.FromDays(1));
        await admin.PostAsync($"{path}/test?wait=true");
        Assert.Equal([true, true, false, true], receiver.Received.SelectMany(posted => secrets.Select(secret => IsSigned(posted, secret))));
    }

    [Fact]
    public async Task A_mute_stops_messages_not_alerts_and_its_end_tells_what_is_still_open()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var (admin, subscription) = await RaisedAsync(receiver);
        await receiver.WaitForAsync(1);
        var mute = await admin.PostAsync("/mutes", new { reason = "Audit", until = alerting.Clock.GetUtcNow().AddDays(7) });
        Assert.Equal("First admin", mute.Text("by.name"));

        await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("STAYS", "2024Q4", Insolvent), ("PASSES", "2024Q4", Insolvent)));
        Assert.All(await admin.ScanAsync(), alert => Assert.True((bool)alert["muted"]!));
        await admin.SubmitAsync("PASSES", "2024Q4", Sound);
        await alerting.PassAsync(TimeSpan.FromDays(6));
        await admin.ScanAsync();
        Assert.Single(await admin.ListAsync($"{subscription}/deliveries"));

        await alerting.PassAsync(TimeSpan.FromDays(1));
        Assert.False((bool)Assert.Single(await admin.ScanAsync())["muted"]!);
        await admin.ScanAsync();
        Assert.Equal(3, (await admin.ListAsync($"{subscription}/deliveries")).Length);
        Assert.Equal(["alert.raised STAYS", "alert.resolved A"], (await receiver.WaitForAsync(3)).Skip(1).Select(Gist).Order());
        Assert.Empty(await admin.ListAsync("/mutes"));
    }

    [Fact]
    public async Task A_subscriber_gets_only_what_its_owner_may_see_and_nothing_once_the_owner_is_gone()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.Service.NewTenantAsync();
        await admin.KeepRulesAsync("critical-state", "sector-crisis");
        var key = await admin.PostAsync("/keys", new { name = "Bakery", role = "submitter", enterprises = new[] { "E1" } });
        var subscription = await (admin with { Key = key.Text("api_key") }).SubscribeAsync(receiver);
        Assert.Equal(HttpStatusCode.NotFound, await (await admin.AsAsync("analyst")).StatusAsync("GET", subscription));
        await admin.ImportAsync(Csv(Enumerable.Range(0, 10).Select(i => ($"E{i}", "2024Q4", Insolvent))));
        Assert.Contains(await admin.ScanAsync(), alert => alert.Text("rule") == "sector-crisis");

        Assert.Single(await admin.ListAsync($"{subscription}/deliveries"));
        Assert.Equal("E1", Assert.Single(await receiver.WaitForAsync(1)).Json.Text("data.enterprise"));

        await admin.DeleteAsync($"/keys/{key.Text("id")}");
        await admin.SubmitAsync("E1", "2024Q4", Sound);
        await admin.ScanAsync();
        Assert.Single(await admin.ListAsync($"{subscription}/deliveries"));
        Assert.Equal("owner_gone", (await admin.GetAsync(subscription)).Text("stopped"));
        Assert.Equal("First admin", (await admin.PatchAsync(subscription, new { enabled = true })).Text("owner.name"));
    }

    [Fact]
    public async Task A_subscription_that_is_turned_on_again_hears_what_it_missed()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var (admin, subscription) = await RaisedAsync(receiver);
        await admin.AttemptedAsync(subscription);
        await admin.PatchAsync(subscription, new { enabled = false });
        await alerting.PassAsync(TimeSpan.FromHours(1));
        await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("STAYS", "2024Q4", Insolvent), ("PASSES", "2024Q4", Insolvent)));
        await admin.ScanAsync();
        await admin.SubmitAsync("PASSES", "2024Q4", Sound);
        await admin.ScanAsync();

        await admin.PatchAsync(subscription, new { enabled = true });
        await admin.ScanAsync();
        await admin.ScanAsync();
        Assert.Equal(3, (await admin.ListAsync($"{subscription}/deliveries")).Length);
        Assert.Equal(["alert.raised STAYS", "alert.resolved A"], (await receiver.WaitForAsync(3)).Skip(1).Select(Gist).Order());
    }

    [Fact]
    public async Task It_also_hears_what_a_mute_let_go_while_it_was_off()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var (admin, subscription) = await RaisedAsync(receiver);
        await admin.AttemptedAsync(subscription);
        await admin.PostAsync("/mutes", new { reason = "Audit", until = alerting.Clock.GetUtcNow().AddDays(1) });
        await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("STAYS", "2024Q4", Insolvent)));
        await admin.ScanAsync();
        await admin.PatchAsync(subscription, new { enabled = false });
        await alerting.PassAsync(TimeSpan.FromDays(1));
        await admin.ScanAsync();

        await admin.PatchAsync(subscription, new { enabled = true });
        await admin.ScanAsync();
        Assert.Equal(3, (await admin.ListAsync($"{subscription}/deliveries")).Length);
        Assert.Equal(["alert.raised STAYS", "alert.resolved A"], (await receiver.WaitForAsync(3)).Skip(1).Select(Gist).Order());
    }

    [Fact]
    public async Task It_also_hears_of_an_alert_that_rose_to_its_severity_while_it_was_off()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(receiver);
        await admin.PatchAsync(subscription, new { min_severity = "critical" });
        await admin.PatchAsync("/rules/critical-state", new { severity = "warning" });
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        await admin.ScanAsync();
        await admin.PatchAsync(subscription, new { enabled = false });
        await alerting.PassAsync(TimeSpan.FromHours(1));
        await admin.PatchAsync("/rules/critical-state", new { severity = "critical" });
        await admin.ScanAsync();

        await admin.PatchAsync(subscription, new { enabled = true });
        await admin.ScanAsync();
        Assert.Equal("alert.raised A", Gist(Assert.Single(await receiver.WaitForAsync(1))));
    }

    [Fact]
    public async Task Open_alerts_reach_a_new_subscriber_who_asks_and_one_whose_severity_they_rise_to()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        await admin.PatchAsync("/rules/critical-state", new { severity = "warning" });
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        await admin.ScanAsync();
        await admin.SubscribeAsync(receiver);
        await admin.PostAsync("/subscriptions", new { channel = "webhook", url = $"{receiver.Url}/open", include_open = true });
        await admin.PostAsync("/subscriptions", new { channel = "webhook", url = receiver.Url, min_severity = "critical" });
        async Task<IEnumerable<string?>> Told()
        {
            await admin.ScanAsync();
            return (await admin.ListAsync("/subscriptions")).Select(one => (string?)one.At("last_delivery.type"));
        }

        Assert.Equal([null, "alert.raised", null], await Told());
        await admin.PatchAsync("/rules/critical-state", new { severity = "critical" });
        Assert.Equal([null, "alert.raised", "alert.raised"], await Told());
        Assert.Equal(["warning", "critical"],
            (await receiver.WaitForAsync(2)).Select(posted => posted.Json.Text("data.severity")).OrderDescending());
    }

    private static string Gist(Posted posted) => $"{posted.Json.Text("type")} {posted.Json.Text("data.enterprise")}";

    private static bool IsSigned(Posted posted, string secret)
    {
        var content = Encoding.UTF8.GetBytes($"{posted.Id}.{posted.Headers["webhook-timestamp"]}.{posted.Body}");
        var signature = Convert.ToBase64String(HMACSHA256.HashData(Convert.FromBase64String(secret["whsec_".Length..]), content));
        return posted.Headers["webhook-signature"].ToString().Split(' ').Contains($"v1,{signature}");
    }

    private async Task<(ApiClient Admin, string Subscription)> RaisedAsync(WebhookReceiver receiver)
    {
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(receiver);
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        await admin.ScanAsync();
        return (admin, subscription);
    }
}
