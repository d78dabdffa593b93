using System.Text.Json.Nodes;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;
using Monitoring.Service.Tests.Alerting.Cases;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

/// <summary>What happens between the batches of a scan, and to work that takes more than one batch.</summary>
public sealed class LongScanTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private IDocumentStore Store => alerting.Service.Services.GetRequiredService<IDocumentStore>();

    [Fact]
    public async Task What_people_do_while_a_scan_evaluates_is_neither_kept_waiting_nor_lost()
    {
        var admin = await alerting.TenantAsync();
        await using var receiver = await WebhookReceiver.StartAsync();
        await admin.OpenCasesAsync("MENDED", "MUTED");
        var mended = Assert.Single(await admin.ListAsync("/alerts?enterprise=MENDED"));
        var mutedCase = await admin.CaseOfAsync("MUTED");
        await admin.SubmitAsync("MENDED", "2024Q4", Sound);
        await admin.SubmitAsync("NEW", "2024Q4", Insolvent);

        // The scan has opened its snapshot by the time that it asks for the waits of imports.
        Task<JsonNode> scan;
        await using (await HeldLocks.TakeAsync(alerting.Service.Database, "lock monitoring.scan_waits"))
        {
            scan = admin.PostAsync("/scans");
            await Eventually.TrueAsync(IsScanBlockedAsync);
            await admin.PostAsync($"/alerts/{mended.Text("id")}/acknowledgement", new { comment = "Seen." });
            await admin.PatchAsync(mutedCase, new { muted_until = alerting.Clock.GetUtcNow().AddDays(1) });
            await admin.SubscribeAsync(receiver);
        }

        Assert.Equal(1, (await scan).Count("resolved"));
        var resolved = await admin.AlertAsync(mended);
        Assert.Equal("resolved", resolved.Text("status"));
        Assert.Equal("Seen.", resolved.Text("acknowledgement.comment"));
        Assert.Equal("NEW", Assert.Single(await receiver.WaitForAsync(1)).Json.Text("data.enterprise"));

        // The mute has asked for a scan, and the one that was under way has not seen it.
        Assert.Equal("done", (await admin.PostAsync("/scans")).Text("status"));
        Assert.Equal("unchanged", (await admin.PostAsync("/scans")).Text("status"));
    }

    [Fact]
    public async Task Whoever_waits_for_the_lock_has_it_before_the_next_batch()
    {
        var order = new List<string>();
        async Task TakeAsync(string who)
        {
            await using var taken = await AlertLock.TakeAsync(Store, "queued", Cancellation);
            order.Add(who);
        }

        Task person;
        await using (await AlertLock.TakeAsync(Store, "queued", Cancellation))
        {
            person = TakeAsync("person");
            await Eventually.TrueAsync(async () =>
            {
                await using var turn = await DatabaseLock.TryTakeAsync(Store, "alerts-turn/queued", Cancellation);
                return turn is null;
            });
        }

        await Task.WhenAll(TakeAsync("scan"), person);
        Assert.Equal(["person", "scan"], order);
    }

    [Fact]
    public async Task More_alerts_than_a_batch_holds_are_raised_told_and_rebuilt_once_each()
    {
        const int Count = AlertLock.BatchSize + 100;
        var admin = await alerting.TenantAsync();
        await admin.SubscribeAsync(new { channel = "email", address = "early@example.org" });
        await admin.OpenCasesAsync(Enumerable.Range(0, Count).Select(i => $"E{i}"));
        await admin.SubscribeAsync(new { channel = "email", address = "late@example.org", include_open = true });
        await admin.PostAsync("/scans");

        foreach (var address in new[] { "early@example.org", "late@example.org" })
        {
            var mail = Assert.Single(await alerting.Mail.WaitForAsync(address, 1));
            Assert.EndsWith($"{Count} alerts raised", mail.Subject!.Replace(",", "", StringComparison.Ordinal));
        }

        var alerts = await admin.TextAsync("/alerts?limit=50");
        var database = new PlainSql(alerting.Service.Database);
        var cases = $"select state from monitoring.cases where tenant_id = '{admin.Tenant}' order by id";
        var states = await database.ListAsync(cases);
        await database.RunAsync($"delete from monitoring.mt_doc_alert where tenant_id = '{admin.Tenant}'");
        await database.RunAsync($"delete from monitoring.cases where tenant_id = '{admin.Tenant}'");
        await AlertRebuild.RunAsync(Store, admin.Tenant, Cancellation);

        Assert.Equal(Count, (await admin.GetAsync("/alerts/count")).Count("count"));
        Assert.Equal(alerts, await admin.TextAsync("/alerts?limit=50"));
        Assert.Equal(Count, states.Count);
        Assert.Equal(states, await database.ListAsync(cases));
    }

    [Fact]
    public async Task A_digest_of_more_entries_than_a_message_holds_goes_out_as_several()
    {
        var admin = await alerting.TenantAsync();
        var subscription = await admin.PostAsync("/subscriptions", new { channel = "email", address = "many@example.org" });
        var now = alerting.Clock.GetUtcNow();
        var entry = new DigestEntry(Guid.NewGuid(), now, Resolved: false, AlertSeverity.Info, "Rule", "A", "A", "It holds.");
        await using var session = Store.LightweightSession(admin.Tenant);
        foreach (var count in new[] { Digest.MaxEntries - 1, 2, 3 })
        {
            session.Insert(new DigestPart(Guid.NewGuid(), Guid.Parse(subscription.Text("id")), now, [.. Enumerable.Repeat(entry, count)]));
            await session.SaveChangesAsync(Cancellation);
        }

        await admin.PostAsync("/scans");

        var sizes = await new PlainSql(alerting.Service.Database).ListAsync(
            $"select json_array_length(payload::json -> 'entries')::text from monitoring.deliveries where tenant_id = '{admin.Tenant}'");
        Assert.Equal([5, Digest.MaxEntries - 1], sizes.Select(int.Parse).Order());
    }

    private async Task<bool> IsScanBlockedAsync()
    {
        var blocked = await new PlainSql(alerting.Service.Database).ListAsync(
            "select query from pg_stat_activity where datname = current_database() and wait_event = 'relation'");
        return blocked.Count > 0;
    }
}
