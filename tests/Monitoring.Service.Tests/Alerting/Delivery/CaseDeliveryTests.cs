using System.Net;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Access;
using Monitoring.Service.Tests.Alerting.Cases;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Delivery;

public sealed class CaseDeliveryTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private string Today => $"{alerting.Clock.GetUtcNow():yyyy-MM-dd}";

    [Fact]
    public async Task An_owner_hears_in_one_e_mail_of_what_others_did_to_their_cases_and_once_of_what_is_overdue()
    {
        var admin = await alerting.TenantAsync();
        var olena = await admin.JoinAsync("Olena");
        await admin.OpenCasesAsync([.. Enumerable.Range(0, 12).Select(number => $"E{number:00}"), "OTHER"]);
        var path = await admin.CaseOfAsync("E11");

        await admin.PostAsync("/cases/changes", new { filter = new { search = "E0" }, change = new { owner = olena.Id } });
        await admin.PostAsync("/cases/changes", new { filter = new { search = "E1" }, change = new { owner = olena.Id } });
        await admin.PatchAsync(path, new { due = Today, comment = "<b>Call</b> the bank" });
        await admin.PostAsync($"{await admin.CaseOfAsync("OTHER")}/comments", new { text = "Not hers" });
        await admin.ScanAsync();

        var first = Assert.Single(await alerting.Mail.WaitForAsync(olena.Email, 1));
        Assert.Equal("[Test holding] 12 of your cases: 12 assigned, 1 commented on", first.Subject);
        Assert.Matches(@"(?s)E11: ₴[\d.]+\sk at risk, rating G.*commented: <b>Call</b> the bank.*E02: .*… and 2 more", first.TextBody);
        Assert.Contains($"{AlertingService.PublicUrl}{path}?tenant={admin.Tenant}", first.TextBody);
        Assert.All(["E01", "Not hers", "<b>Call"], absent => Assert.DoesNotContain(absent, first.HtmlBody));

        // Her own comment is no news to her, and the case is not overdue until its day has ended.
        var subscription = $"/subscriptions/{Assert.Single(await admin.ListAsync("/subscriptions")).Text("id")}";
        await CommentAsAsync(olena, admin.Tenant, path);
        var midnight = new DateTimeOffset(alerting.Clock.GetUtcNow().Date.AddDays(1), TimeSpan.Zero);
        alerting.Clock.SetUtcNow(midnight.AddSeconds(-1));
        await admin.ScanAsync();
        Assert.Single(await admin.DeliveredAsync(subscription));

        alerting.Clock.SetUtcNow(midnight);
        await admin.ScanAsync();
        await admin.ScanAsync();
        Assert.Equal(["cases.digest", "cases.digest"], await admin.DeliveredAsync(subscription));
        Assert.Equal("[Test holding] Your case of E11: overdue", alerting.Mail.To(olena.Email)[1].Subject);

        var condition = new { kind = "ratio", ratio = "current_ratio", below = 1 };
        await admin.PostAsync("/rules", new { id = "thin", name = "Thin", condition });
        await admin.ScanAsync();
        var third = (await alerting.Mail.WaitForAsync(olena.Email, 3))[2];
        Assert.EndsWith("12 with something new", third.Subject);
        Assert.Contains("Raised: Thin.", third.TextBody);

        // A subscription that she has turned off is not made again, and tells her what she missed when it is on again.
        await admin.PatchAsync(subscription, new { enabled = false });
        await admin.PatchAsync(await admin.CaseOfAsync("OTHER"), new { owner = olena.Id });
        await admin.ScanAsync();
        Assert.False((bool)Assert.Single(await admin.ListAsync("/subscriptions"))["enabled"]!);
        await admin.PatchAsync(subscription, new { enabled = true });
        await admin.ScanAsync();
        Assert.EndsWith("Your case of OTHER: assigned", (await alerting.Mail.WaitForAsync(olena.Email, 4))[3].Subject);
    }

    [Fact]
    public async Task Nothing_about_a_case_is_sent_to_someone_who_may_no_longer_see_it()
    {
        var admin = await alerting.TenantAsync();
        var olena = await admin.JoinAsync("Olena");
        await admin.OpenCasesAsync("A");
        var path = await admin.CaseOfAsync("A");
        await admin.PatchAsync(path, new { owner = olena.Id });
        var subscription = $"/subscriptions/{Assert.Single(await admin.ListAsync("/subscriptions")).Text("id")}";
        await admin.ScanAsync();
        await admin.DeliveredAsync(subscription);
        var sent = (await admin.GetAsync(subscription)).Text("last_delivery.id");

        await admin.PostAsync($"{path}/comments", new { text = "Internal" });
        await admin.PutAsync($"/people/{olena.Id["person:".Length..]}", new { role = "submitter", enterprises = (string[])["A"] });
        await admin.ScanAsync();
        await admin.PostAsync($"{subscription}/redeliveries", new { delivery = sent });

        Assert.Equal("cancelled", (await admin.AttemptedAsync(subscription, attempts: 2)).Text("status"));
        Assert.Single(alerting.Mail.To(olena.Email));

        var submitter = await admin.AsAsync("submitter", "A");
        var body = new { channel = "email", address = "someone@example.org", about = "cases" };
        Assert.Equal(HttpStatusCode.Forbidden, await submitter.StatusAsync("POST", "/subscriptions", body));
        (await admin.SendAsync("POST", "/subscriptions", body with { about = "own_cases" })).IsInvalid("about");
        (await admin.SendAsync("PATCH", subscription, new { about = "alerts" })).IsInvalid("about");
    }

    [Fact]
    public async Task A_webhook_that_takes_cases_gets_them_in_batches_and_one_that_takes_alerts_gets_none()
    {
        await using var ofCases = await WebhookReceiver.StartAsync();
        await using var ofAlerts = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(new { channel = "webhook", url = ofCases.Url, about = "cases" });
        await admin.OpenCasesAsync(Enumerable.Range(0, 230).Select(number => $"E{number:000}"));
        await admin.ScanAsync();

        Assert.Equal(["cases.changed", "cases.changed"], await admin.DeliveredAsync(subscription));
        var batches = ofCases.Received.Select(posted => posted.Json.List("data.cases")).OrderByDescending(cases => cases.Length).ToList();
        Assert.Equal([200, 30], batches.Select(cases => cases.Length));
        Assert.Equal(("E229", "case_opened"), (batches[0][0].Text("enterprise"), batches[0][0].Text("changes.0")));
        Assert.Equal(230, (await admin.ListAsync($"{subscription}/deliveries")).Sum(delivery => delivery.Count("contents.cases")));

        var alerts = await admin.SubscribeAsync(ofAlerts);
        await admin.PatchAsync(await admin.CaseOfAsync("E007"), new { status = "closed", outcome = "false_alarm", comment = "A typo" });
        await admin.ScanAsync();
        var closed = Assert.Single((await ofCases.WaitForAsync(3))[2].Json.List("data.cases"));
        Assert.Equal(("false_alarm", "A typo"), (closed.Text("outcome"), closed.Text("last_comment.text")));
        Assert.Empty(await admin.DeliveredAsync(alerts));

        await admin.PatchAsync(subscription, new { include_open = true });
        await admin.ScanAsync();
        Assert.Equal(229, (await ofCases.WaitForAsync(5))[3..].Sum(posted => posted.Json.List("data.cases").Length));
    }

    [Theory]
    [InlineData("the mute runs out")]
    [InlineData("the mute is ended")]
    [InlineData("a mute of the tenant runs out")]
    public async Task A_mute_holds_back_messages_about_alerts_and_cases_until(string how)
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        await admin.OpenCasesAsync("A");
        var path = await admin.CaseOfAsync("A");
        var until = alerting.Clock.GetUtcNow().AddDays(1);
        if (how == "a mute of the tenant runs out")
            await admin.PostAsync("/mutes", new { reason = "Audit", until });
        else
            await admin.PatchAsync(path, new { muted_until = until });
        var alerts = await admin.SubscribeAsync(receiver);
        var cases = await admin.SubscribeAsync(new { channel = "webhook", url = receiver.Url, about = "cases" });

        await admin.PostAsync("/rules", new { id = "thin", condition = new { kind = "ratio", ratio = "current_ratio", below = 1 } });
        Assert.All(await admin.ScanAsync(), alert => Assert.True((bool)alert["muted"]!));
        Assert.Empty(await admin.DeliveredAsync(alerts));
        Assert.Empty(await admin.DeliveredAsync(cases));

        if (how == "the mute is ended")
            await admin.PatchAsync(path, new { muted_until = "" });
        else
            await alerting.PassAsync(TimeSpan.FromDays(1));
        await admin.ScanAsync();

        Assert.Equal(["alert.raised"], await admin.DeliveredAsync(alerts));
        Assert.Equal(["cases.changed"], await admin.DeliveredAsync(cases));
    }

    [Fact]
    public async Task Muting_a_case_holds_back_the_digest_that_was_already_waiting()
    {
        var address = $"{Guid.NewGuid():N}@example.org";
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(new { channel = "email", address, digest = "day" });
        await admin.OpenCasesAsync("A");
        var path = await admin.CaseOfAsync("A");
        await admin.PatchAsync(path, new { muted_until = alerting.Clock.GetUtcNow().AddDays(9) });

        await alerting.PassAsync(TimeSpan.FromDays(1));
        await admin.ScanAsync();
        Assert.Empty(await admin.DeliveredAsync(subscription));
        await admin.ScanAsync();
        Assert.Empty(await admin.DeliveredAsync(subscription));

        await admin.PatchAsync(path, new { muted_until = "" });
        await admin.ScanAsync();
        Assert.Equal(["digest"], await admin.DeliveredAsync(subscription));
    }

    [Fact]
    public async Task A_digest_leads_with_the_ten_greatest_by_money_and_shows_a_submitter_no_money()
    {
        var (address, own) = ($"{Guid.NewGuid():N}@example.org", $"{Guid.NewGuid():N}@example.org");
        var admin = await alerting.TenantAsync();
        await admin.SubscribeAsync(new { channel = "email", address });
        await (await admin.AsAsync("submitter", "E00")).SubscribeAsync(new { channel = "email", address = own });
        await admin.PutAsync("/enterprises/ABROAD/statements/2024Q4", new { months = 12, currency = "EUR", items = Insolvent });
        await admin.OpenCasesAsync(Enumerable.Range(0, 12).Select(number => $"E{number:00}"));

        var text = Assert.Single(await alerting.Mail.WaitForAsync(address, 1)).TextBody!;
        var leading = text.Split('\n').Where(line => line.Contains(" at risk, rating G", StringComparison.Ordinal));
        Assert.Equal(Enumerable.Range(2, 10).Reverse().Select(number => $"E{number:00}"), leading.Select(line => line[..3]));
        Assert.Matches(@"… and 3 more, with these alerts:\s+Raised: Critical state \(3\)", text);

        var ofSubmitter = Assert.Single(await alerting.Mail.WaitForAsync(own, 1)).TextBody;
        Assert.Contains("E00: rating G", ofSubmitter);
        Assert.DoesNotContain("at risk", ofSubmitter);
    }

    [Fact]
    public async Task A_complete_backup_keeps_the_owner_and_what_the_owner_is_yet_to_hear()
    {
        var admin = await alerting.TenantAsync();
        var olena = await admin.JoinAsync("Olena");
        await admin.OpenCasesAsync("A");
        var path = await admin.CaseOfAsync("A");
        var assigned = await admin.PatchAsync(path, new { owner = olena.Id });

        var backup = await CompleteBackupTests.BackUpAsync(admin);
        await alerting.Service.Operator.DeleteAsync($"/tenants/{admin.Tenant}?confirm={admin.Tenant}");
        (await CompleteBackupTests.RestoreAsync(alerting.Service, backup)).Succeeded();
        await admin.ScanAsync();

        Assert.Equal(assigned.ToJsonString(), (await admin.GetAsync(path)).ToJsonString());
        Assert.EndsWith("Your case of A: assigned", Assert.Single(await alerting.Mail.WaitForAsync(olena.Email, 1)).Subject);
    }

    /// <summary>A person has no key, so this calls the command as a page does.</summary>
    private async Task CommentAsAsync(CaseOwner person, string tenant, string path)
    {
        var services = alerting.Service.Services;
        var answer = await CaseCommands.CommentAsync(
            Guid.Parse(path["/cases/".Length..]), new("On it"), new Caller(tenant, person.AsAuthor(), Role.Analyst),
            services.GetRequiredService<IDocumentStore>(), services.GetRequiredService<CaseReader>(),
            services.GetRequiredService<CaseWriter>(), alerting.Clock, TestContext.Current.CancellationToken);
        Assert.False(answer.Failed);
    }
}
