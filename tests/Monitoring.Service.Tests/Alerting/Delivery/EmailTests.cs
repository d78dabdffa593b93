using System.Net;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Delivery;

public sealed class EmailTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private readonly string address = $"{Guid.NewGuid():N}@example.org";

    [Fact]
    public async Task A_scan_sends_one_digest_however_many_alerts_it_raises()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await SubscribeAsync(admin);
        await admin.ImportAsync(Csv(Enumerable.Range(0, 620).Select(i => ($"E{i:000}", "2024Q4", Insolvent))));
        await admin.ScanAsync();
        await admin.ScanAsync();

        var delivery = Assert.Single(await admin.ListAsync($"{subscription}/deliveries"));
        Assert.Equal(620, delivery.Count("contents.raised"));
        Assert.Equal(["E000", "E001", "E002", "E003", "E004"], delivery.List("contents.items").Select(item => item.Text("enterprise")));
        var mail = Assert.Single(await alerting.Mail.WaitForAsync(address, 1));
        Assert.Equal("[Test holding] 620 alerts raised", mail.Subject);
        Assert.Contains($"{AlertingService.PublicUrl}/enterprises/E000?tenant={admin.Tenant}", mail.TextBody);
        var alertLink = $"{AlertingService.PublicUrl}/alerts/{delivery.Text("contents.items.0.alert")}?tenant={admin.Tenant}";
        Assert.Contains(alertLink, mail.TextBody);
        Assert.Contains(alertLink, mail.HtmlBody);
        Assert.Matches(@"\(critical\), \d+ [A-Z][a-z]{2} \d{4}, \d\d:\d\d UTC", mail.TextBody);
        Assert.Contains("Weighing most: ", mail.TextBody);
        Assert.Contains("and 610 more", mail.HtmlBody);
    }

    [Fact]
    public async Task A_groups_covenant_is_named_in_mail_and_webhooks_with_a_link_to_the_group_but_never_to_a_submitter()
    {
        var admin = await alerting.TenantAsync("covenant-breach");
        var submitter = await admin.AsAsync("submitter", "P");
        await using var receiver = await WebhookReceiver.StartAsync();
        await admin.SubscribeAsync(receiver);
        await SubscribeAsync(admin);
        var ofSubmitter = await SubscribeAsync(submitter);
        await admin.FileInGroupAsync("P", "2024Q4", CovenantClient.WithEbitda(75));
        await admin.AddLeverageAsync(group: "agro");

        await admin.ScanAsync();

        var page = $"{AlertingService.PublicUrl}/groups/agro?tenant={admin.Tenant}";
        var mail = Assert.Single(await alerting.Mail.WaitForAsync(address, 1));
        Assert.Equal("[Test holding] Covenant breached: Group agro", mail.Subject);
        Assert.Contains(page, mail.TextBody);
        Assert.Contains("'Term loan' with Oschad in 2024Q4: Net debt to EBITDA is 4.00, and must be at most 3.50.", mail.TextBody);
        var posted = Assert.Single(await receiver.WaitForAsync(1)).Json;
        Assert.Equal(["agro", page], [posted.Text("data.group"), posted.Text("data.url")]);
        Assert.Equal(1 - (4 / 3.5), posted.Number("data.evidence.covenant.headroom"), 9);
        Assert.Empty(await submitter.ListAsync($"{ofSubmitter}/deliveries"));
    }

    [Theory]
    [InlineData("day", 1)]
    [InlineData("week", 7)]
    public async Task A_daily_or_weekly_digest_gathers_its_scans(string digest, int days)
    {
        var monday = alerting.Clock.GetUtcNow().Date.AddDays(8 - (int)alerting.Clock.GetUtcNow().DayOfWeek);
        alerting.Clock.SetUtcNow(new(monday.AddHours(7), TimeSpan.Zero));
        var admin = await alerting.TenantAsync();
        var subscription = await SubscribeAsync(admin, digest);
        foreach (var (code, items) in new[] { ("A", Insolvent), ("B", Insolvent), ("A", Sound) })
        {
            await admin.SubmitAsync(code, "2024Q4", items);
            await admin.ScanAsync();
        }

        await alerting.PassAsync(TimeSpan.FromDays(days) - TimeSpan.FromMinutes(61));
        await admin.ScanAsync();
        Assert.Empty(await admin.ListAsync($"{subscription}/deliveries"));
        await alerting.PassAsync(TimeSpan.FromMinutes(1));
        await admin.ScanAsync();
        var mail = Assert.Single(await alerting.Mail.WaitForAsync(address, 1));
        Assert.EndsWith("2 alerts raised, 1 resolved", mail.Subject);
        Assert.Matches(@"Raised: Critical state \(critical\), .* UTC\s+Its .* It has since been resolved\.", mail.TextBody);
    }

    [Fact]
    public async Task Names_stay_text_in_the_subject_the_headers_and_the_page()
    {
        var admin = await alerting.TenantAsync(name: "Холдинг\r\nBcc: other@example.org");
        await SubscribeAsync(admin);
        await admin.PatchAsync("/rules/critical-state", new { name = "<i>Rule</i>" });
        await admin.PutAsync(
            "/enterprises/%22%3E%3Cb%3E/statements/2024Q4",
            new { months = 12, name = "<script>x()</script>\nX-Evil: 1", items = Insolvent });
        await admin.ScanAsync();

        var mail = Assert.Single(await alerting.Mail.WaitForAsync(address, 1));
        Assert.Equal("[Холдинг  Bcc: other@example.org] <i>Rule</i>: <script>x()</script> X-Evil: 1 (\"><b>)", mail.Subject);
        Assert.Empty(mail.Bcc);
        Assert.Null(mail.Headers["X-Evil"]);
        Assert.Contains("&lt;script&gt;", mail.HtmlBody);
        Assert.All(new[] { "<script>", "<i>", "\"><b>" }, markup => Assert.DoesNotContain(markup, mail.HtmlBody));
    }

    [Fact]
    public async Task The_unsubscribe_link_needs_no_key_and_acts_only_when_posted_to()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await SubscribeAsync(admin);
        await admin.PostAsync($"{subscription}/test?wait=true");
        var link = UnsubscribeLink();

        var (http, cancellation) = (alerting.Service.Http, TestContext.Current.CancellationToken);
        Assert.Contains("<form", await http.GetStringAsync(link, cancellation));
        Assert.True((bool)(await admin.GetAsync(subscription))["enabled"]!);
        Assert.Equal(HttpStatusCode.NotFound, (await http.PostAsync($"{link}x", null, cancellation)).StatusCode);
        using var oneClick = new FormUrlEncodedContent([new("List-Unsubscribe", "One-Click")]);
        (await http.PostAsync(link, oneClick, cancellation)).EnsureSuccessStatusCode();

        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        await admin.ScanAsync();
        Assert.Single(await admin.ListAsync($"{subscription}/deliveries"));
        Assert.Equal("unsubscribed", (await admin.GetAsync(subscription)).Text("stopped"));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PATCH", subscription, new { enabled = true }));
    }

    [Fact]
    public async Task A_recipient_can_unsubscribe_while_it_is_turned_off()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await SubscribeAsync(admin);
        await admin.PostAsync($"{subscription}/test?wait=true");
        await admin.PatchAsync(subscription, new { enabled = false });
        Assert.Contains("<form", await alerting.Service.Http.GetStringAsync(UnsubscribeLink(), TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task An_address_that_the_server_refuses_shows_in_the_log()
    {
        var admin = await alerting.TenantAsync();
        var made = await admin.PostAsync("/subscriptions", new { channel = "email", address = "nobody@example.org" });
        var test = await admin.PostAsync($"/subscriptions/{made.Text("id")}/test?wait=true");
        Assert.Equal("failed", test.Text("status"));
        Assert.Contains("refused the address", test.Text("attempts.0.result"));
    }

    [Fact]
    public async Task A_message_that_the_server_refuses_for_good_is_not_retried()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(new { channel = "email", address = "filtered@example.org" });
        var test = await admin.PostAsync($"{subscription}/test?wait=true");
        Assert.Equal("failed", test.Text("status"));
        Assert.Contains("It looks like spam", test.Text("attempts.0.result"));
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(0, 1)]
    public async Task A_daily_digest_goes_out_at_the_first_six_o_clock_UTC_after_its_alert(int raisedAtSecond, int daysLater)
    {
        var six = new DateTimeOffset(alerting.Clock.GetUtcNow().Date.AddDays(1).AddHours(6), TimeSpan.Zero);
        alerting.Clock.SetUtcNow(six.AddSeconds(raisedAtSecond));
        var admin = await alerting.TenantAsync();
        var subscription = await SubscribeAsync(admin, "day");
        await admin.FileAndScanAsync("A", Insolvent);

        alerting.Clock.SetUtcNow(six.AddDays(daysLater).AddSeconds(-1));
        await admin.ScanAsync();
        Assert.Empty(await admin.DeliveredAsync(subscription));
        alerting.Clock.Advance(TimeSpan.FromSeconds(1));
        await admin.ScanAsync();
        Assert.Equal(six.AddDays(daysLater), Assert.Single(await alerting.Mail.WaitForAsync(address, 1)).Date);
    }

    private string UnsubscribeLink() =>
        new Uri(Assert.Single(alerting.Mail.To(address)).Headers["List-Unsubscribe"]!.Trim(' ', '<', '>')).AbsolutePath;

    private async Task<string> SubscribeAsync(ApiClient client, string? digest = null) =>
        $"/subscriptions/{(await client.PostAsync("/subscriptions", new { channel = "email", address, digest })).Text("id")}";
}
