using System.Net;
using Monitoring.Platform.Alerting.Channels.Webhooks;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Alerting.Subscriptions;

/// <summary>With default settings. Addresses are only classified: nothing here connects anywhere but to the tests' own receiver.</summary>
public sealed class SubscriptionGuardTests(SharedService shared, TestPostgres postgres)
{
    [Theory]
    [InlineData("9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 192.169.0.0 223.255.255.255", true)]
    [InlineData("2600::1 ::ffff:11.0.0.1 64:ff9b::b00:1", true)]
    [InlineData("0.0.0.0 10.0.0.0 10.255.255.255 100.64.0.0 127.0.0.1 127.255.0.1", false)]
    [InlineData("169.254.0.1 172.16.0.0 172.31.255.255 192.168.0.1", false)]
    [InlineData("198.18.0.1 224.0.0.1 255.255.255.255", false)]
    [InlineData(":: ::1 fe80::1 fc00::1 fd12::1 ff02::1", false)]
    [InlineData("::ffff:127.0.0.1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 2001::1", false)]
    public void Addresses_are_classified(string addresses, bool arePublic) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(arePublic, PublicAddresses.IsPublic(IPAddress.Parse(address))));

    [Theory]
    [InlineData("http://localhost/", true)]
    [InlineData("http://app.LOCALHOST./", true)]
    [InlineData("http://2130706433/", true)]
    [InlineData("http://0x7f.1/", true)]
    [InlineData("http://[::ffff:7f00:1]/", true)]
    [InlineData("https://localhost.example.org/", false)]
    public void A_url_can_show_that_it_is_private(string url, bool isPrivate) =>
        Assert.Equal(isPrivate, PublicAddresses.IsPlainlyPrivate(new(url)));

    [Fact]
    public async Task A_loopback_receiver_is_refused_when_subscribing_and_when_connecting()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var database = await postgres.CreateDatabaseAsync();
        ApiClient admin;
        string subscription;
        var allowing = new Dictionary<string, string?> { ["Monitoring:Webhooks:AllowPrivateAddresses"] = "true" };
        await using (var lenient = await TestService.StartAsync(database, settings: allowing))
            subscription = await (admin = await lenient.NewTenantAsync()).SubscribeAsync(receiver);

        await using var strict = await TestService.StartAsync(database);
        admin = admin with { Service = strict };
        (await admin.SendAsync("POST", "/subscriptions", new { channel = "webhook", url = receiver.Url })).IsInvalid("url");
        Assert.Contains("loopback", (await admin.PostAsync($"{subscription}/test?wait=true")).Text("attempts.0.result"));
        Assert.Empty(receiver.Received);
    }

    [Theory]
    [InlineData(null, null, null, "channel")]
    [InlineData("sms", null, null, "channel")]
    [InlineData("webhook", null, null, "url")]
    [InlineData("webhook", "/relative", null, "url")]
    [InlineData("webhook", "ftp://example.org/", null, "url")]
    [InlineData("webhook", "https://name:word@example.org/", null, "url")]
    [InlineData("webhook", null, "a@example.org", "address")]
    [InlineData("email", null, null, "address")]
    [InlineData("email", null, "a@example", "address")]
    [InlineData("email", null, "a@example.org, b@example.org", "address")]
    [InlineData("email", null, "a@example.org\r\nBcc: b@example.org", "address")]
    public async Task A_bad_subscription_is_refused_with_its_field(string? channel, string? url, string? address, string field) =>
        (await (await shared.NewTenantAsync()).SendAsync("POST", "/subscriptions", new { channel, url, address })).IsInvalid(field);

    [Theory]
    [InlineData("o'brien+alerts@example.org", true)]
    [InlineData("cfo@приклад.укр", true)]
    [InlineData("a@example", false)]
    [InlineData("\"a b\"@example.org", false)]
    [InlineData("Name <a@example.org>", false)]
    public async Task Whoever_can_be_invited_can_be_subscribed(string address, bool isTaken)
    {
        var admin = await shared.NewTenantAsync();
        var expected = isTaken ? HttpStatusCode.Created : HttpStatusCode.UnprocessableEntity;
        Assert.Equal(expected, await admin.StatusAsync("POST", "/invitations", new { email = address, role = "viewer" }));
        Assert.Equal(expected, await admin.StatusAsync("POST", "/subscriptions", new { channel = "email", address }));
    }

    [Fact]
    public async Task With_no_mail_server_the_product_says_that_email_is_off()
    {
        var admin = await shared.NewTenantAsync();
        Assert.False((bool)(await admin.GetAsync("/channels"))["email"]!);
        (await admin.SendAsync("POST", "/subscriptions", new { channel = "email", address = "a@example.org", rules = new[] { "none" } }))
            .IsInvalid("rules");

        var made = await admin.PostAsync("/subscriptions", new { channel = "email", address = "a@example.org" });
        Assert.StartsWith("E-mail is off", made.Text("notice"));
        Assert.StartsWith(
            "E-mail is off", (await admin.PostAsync($"/subscriptions/{made.Text("id")}/test?wait=true")).Text("attempts.0.result"));
    }
}
