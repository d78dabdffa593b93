using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Reports.Packs.PackClient;

namespace Monitoring.Service.Tests.Alerting.Packs;

public sealed partial class PackMailingTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private const string Mailing = "/groups/Grain/pack-mailing";
    private const string SendNow = "/groups/Grain/packs/2024Q4/mail";
    private const string Lock = "/periods/2024Q4/lock";

    private readonly string chair = $"chair-{Guid.NewGuid():N}@example.org";
    private readonly string auditor = $"auditor-{Guid.NewGuid():N}@example.org";

    [Fact]
    public async Task A_lock_mails_the_pack_once_with_the_figures_as_locked_however_long_the_mail_server_is_down()
    {
        var admin = await TenantAsync();
        var subscription = SubscriptionOf(await admin.PutAsync(Mailing, new { recipients = new[] { chair }, language = "uk" }));
        alerting.Mail.IsBusy = true;

        await admin.PutAsync(Lock, new { });
        var refused = await admin.AttemptedAsync(subscription);
        await alerting.RunAsync<MailPacksHandler>(
            handler => handler.HandleAsync(new(admin.Tenant, new Quarter(2024, 4)), context: null!, CancellationToken.None));
        alerting.Clock.Advance(TimeSpan.FromSeconds(1));
        await admin.PostAsync("/periods/2024Q4/unlock", new { reason = "The audit found a loss." });
        await admin.FileAndScanAsync("MILL", Fixtures.Insolvent);
        alerting.Mail.IsBusy = false;
        await alerting.PassAsync(TimeSpan.FromHours(1));

        Assert.Equal("pending", refused.Text("status"));
        Assert.Equal(["pack"], await admin.DeliveredAsync(subscription));
        var mail = Assert.Single(alerting.Mail.To(chair));
        Assert.StartsWith("[Test holding] Звіт для ради", mail.Subject);
        Assert.Contains("Відписатися", mail.TextBody);
        Assert.Matches("Квартал закрито .* Оцінка групи — A", PdfText.AttachedTo(mail, "board-pack-Grain-2024Q4-uk.pdf").All);
        Assert.Equal("2024Q4", (await admin.ListAsync($"{subscription}/deliveries"))[0].Text("contents.pack"));

        // A second lock is of other figures, so it is mailed too.
        await admin.PutAsync(Lock, new { });
        var second = (await alerting.Mail.WaitForAsync(chair, 2))[1];
        Assert.Contains("Оцінка групи — G", second.TextBody);
        var history = (await admin.GetAsync(Mailing)).List("history");
        Assert.Equal(["pack_mailed", "pack_mailed", "pack_mailing_set"], history.Select(entry => entry.Text("event")));
    }

    [Fact]
    public async Task A_pack_is_sent_on_request_but_not_to_one_who_unsubscribed_nor_for_an_owner_who_is_gone()
    {
        var admin = await TenantAsync();
        var key = await admin.PostAsync("/keys", new { name = "Controller", role = "analyst" });
        var analyst = admin with { Key = key.Text("api_key") };
        Assert.Equal(HttpStatusCode.Conflict, await analyst.StatusAsync("POST", SendNow));
        string[] withRepeat = [chair, auditor, chair.ToUpperInvariant()];
        var subscription = SubscriptionOf(await analyst.PutAsync(Mailing, new { recipients = withRepeat }));

        await analyst.PostAsync(SendNow);
        var mail = (await alerting.Mail.WaitForAsync(auditor, 1))[0];
        await admin.DeliveredAsync(subscription);
        Assert.Contains("Draft: the quarter is not locked", PdfText.AttachedTo(mail, "board-pack-Grain-2024Q4-en.pdf").All);

        var unsubscribe = UnsubscribePath().Match(mail.TextBody!).Value;
        using var unsubscribed = await admin.Service.Http.PostAsync(unsubscribe, content: null, TestContext.Current.CancellationToken);
        await admin.DeleteAsync($"/keys/{key.Text("id")}");
        alerting.Clock.Advance(TimeSpan.FromSeconds(1));
        await admin.PostAsync(SendNow);
        Assert.Equal("cancelled", (await admin.AttemptedAsync(subscription)).Text("status"));

        var saved = await admin.PutAsync(Mailing, new { recipients = new[] { chair, auditor } });
        var sent = await admin.PostAsync(SendNow);

        Assert.Equal([null, "unsubscribed"], saved.List("subscriptions").Select(each => (string?)each["stopped"]));
        Assert.Equal([chair], sent.List("recipients").Select(address => (string)address!));
        Assert.Equal(2, (await alerting.Mail.WaitForAsync(chair, 2)).Length);
        Assert.Single(alerting.Mail.To(auditor));
    }

    [Fact]
    public async Task Recipients_are_checked_and_change_only_through_the_mailing()
    {
        var admin = await TenantAsync();
        var subscription = SubscriptionOf(await admin.PutAsync(Mailing, new { recipients = new[] { chair } }));
        string[] tooMany = [.. Enumerable.Range(0, 51).Select(number => $"m{number}@example.org")];

        foreach (var recipients in (string?[]?[])[null, [null], ["a@example.org, b@example.org"], tooMany])
            (await admin.SendAsync("PUT", Mailing, new { recipients })).IsInvalid("recipients");
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PUT", Mailing, new { recipients = new[] { auditor }, version = 0 }));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("PATCH", subscription, new { address = auditor }));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("DELETE", subscription));
        var byItself = new { channel = "email", address = chair, about = "packs" };
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", "/subscriptions", byItself));

        var stranger = await alerting.TenantAsync();
        (ApiClient Client, HttpStatusCode Status)[] refused =
        [
            (await admin.AsAsync("viewer"), HttpStatusCode.Forbidden),
            (await admin.AsAsync("submitter", "MILL"), HttpStatusCode.Forbidden),
            (stranger, HttpStatusCode.NotFound),
        ];
        foreach (var (client, status) in refused)
        {
            Assert.Equal(status, await client.StatusAsync("GET", Mailing));
            Assert.Equal(status, await client.StatusAsync("PUT", Mailing, new { recipients = new[] { auditor } }));
            Assert.Equal(status, await client.StatusAsync("POST", SendNow));
            Assert.Empty(await client.ListAsync("/subscriptions"));
        }

        await admin.PutAsync(Mailing, new { recipients = Array.Empty<string>(), version = 1 });
        Assert.Empty(await admin.ListAsync("/subscriptions"));
    }

    [Fact]
    public async Task A_mailing_has_a_past_and_comes_back_from_a_backup_without_sending_until_it_is_saved_again()
    {
        var admin = await TenantAsync();
        await admin.PutAsync(Mailing, new { recipients = new[] { auditor } });
        var before = alerting.Clock.GetUtcNow();
        alerting.Clock.Advance(TimeSpan.FromMinutes(1));
        await admin.PutAsync(Mailing, new { recipients = new[] { chair }, language = "uk" });
        await admin.PostAsync(SendNow);
        await alerting.Mail.WaitForAsync(chair, 1);

        var past = await admin.GetAsync($"{Mailing}?as_of={before.UtcDateTime:O}");
        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        var restored = await copy.GetAsync(Mailing);

        Assert.Equal((auditor, "en"), (past.Text("recipients.0"), past.Text("language")));
        Assert.Equal((await admin.GetAsync(Mailing))["history"]!.ToJsonString(), restored["history"]!.ToJsonString());
        Assert.Equal(HttpStatusCode.Conflict, await copy.StatusAsync("POST", SendNow));
        await copy.PutAsync(Mailing, new { recipients = new[] { chair } });
        await copy.PostAsync(SendNow);
        Assert.Contains("Звіт для ради", (await alerting.Mail.WaitForAsync(chair, 2))[1].Subject);
    }

    private static string SubscriptionOf(JsonNode mailing) => $"/subscriptions/{mailing.Text("subscriptions.0.id")}";

    [GeneratedRegex(@"/unsubscribe/\S+")]
    private static partial Regex UnsubscribePath();

    private async Task<ApiClient> TenantAsync()
    {
        var admin = await alerting.TenantAsync();
        await admin.JoinAsync("MILL", "Mill", ("2024Q4", Whole));
        return admin;
    }
}
