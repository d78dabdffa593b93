using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

public sealed class WorseningTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private readonly string address = $"{Guid.NewGuid():N}@example.org";

    [Fact]
    public async Task Twice_as_far_past_the_bound_is_told_once_by_email_and_to_the_webhooks_that_ask()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await TenantAsync(new { kind = "ratio", ratio = "current_ratio", below = 2 });
        var plain = await admin.SubscribeAsync(receiver);
        var email = await admin.SubscribeAsync(new { channel = "email", address });
        await admin.FileAndScanAsync("A", WithCurrentRatio(1.8m), "2024Q1");
        await admin.FileAndScanAsync("A", WithCurrentRatio(1.65m), "2024Q2");
        Assert.Equal(["digest"], await admin.DeliveredAsync(email));

        var alert = Assert.Single(await admin.FileAndScanAsync("A", WithCurrentRatio(1.6m), "2024Q3"));
        Assert.Equal(["digest", "digest"], await admin.DeliveredAsync(email));
        Assert.Equal("[Test holding] Much worse, Watched: A", alerting.Mail.To(address)[1].Subject);
        Assert.Contains("It got much worse in 2024Q3: Current ratio went from 1.80 to 1.60.", alert.Text("message"));

        // The next step is measured from the last one that was told, and a restatement can take it.
        var asking = await admin.SubscribeAsync(new { channel = "webhook", url = $"{receiver.Url}/all", include_worsened = true });
        await admin.FileAndScanAsync("A", WithCurrentRatio(1.3m));
        Assert.Empty(await admin.DeliveredAsync(asking));
        await admin.FileAndScanAsync("A", WithCurrentRatio(1.2m));
        await admin.FileAndScanAsync("PEER", Sound);
        await admin.FileAndScanAsync("A", Sound);
        Assert.Equal(["alert.resolved", "alert.worsened"], await admin.DeliveredAsync(asking));
        Assert.Equal(["alert.raised", "alert.resolved"], await admin.DeliveredAsync(plain));
        var posted = receiver.Received.Single(posted => posted.Json.Text("type") == "alert.worsened");
        Assert.Equal(1.6, posted.Json.Number("data.worsening.from.value"), 9);
        Assert.Equal(1.2, posted.Json.Number("data.worsening.to.value"), 9);
    }

    [Fact]
    public async Task A_value_that_becomes_unbounded_is_worse_once_and_a_backup_keeps_that()
    {
        var admin = await TenantAsync(new { kind = "ratio", ratio = "current_ratio", above = 2 });
        await admin.FileAndScanAsync("A", Sound, "2024Q2");
        var withoutDebts = Sound.With(("current_liabilities", 0), ("short_term_debt", 0));
        await admin.FileAndScanAsync("A", withoutDebts, "2024Q3");
        var alert = Assert.Single(await admin.FileAndScanAsync("A", withoutDebts));
        Assert.Equal("2024Q3", alert.Text("worsening.to.period"));
        Assert.Equal("unbounded_high", alert.Text("worsening.to.state"));

        var restored = await BackupTests.RestoreAsync(alerting.Service, await BackupTests.BackUpAsync(admin));
        Assert.Equal(alert.ToJsonString(), Assert.Single(await restored.ScanAsync()).ToJsonString());
    }

    [Fact]
    public async Task A_lower_grade_is_told_when_the_mute_over_it_ends()
    {
        var admin = await TenantAsync(new { kind = "method", method = "stability_3", score = 5 });
        var email = await admin.SubscribeAsync(new { channel = "email", address });
        await admin.FileAndScanAsync("A", Sound, "2024Q3");
        await admin.DeliveredAsync(email);
        await admin.PostAsync("/mutes", new { reason = "Audit", until = alerting.Clock.GetUtcNow().AddDays(1) });
        await admin.FileAndScanAsync("A", Insolvent);
        Assert.Single(await admin.DeliveredAsync(email));

        await alerting.PassAsync(TimeSpan.FromDays(1));
        await admin.ScanAsync();
        Assert.Equal(2, (await admin.DeliveredAsync(email)).Length);
        Assert.Contains("its grade from absolute to crisis", alerting.Mail.To(address)[1].TextBody);
    }

    [Fact]
    public async Task A_cohort_gets_worse_by_its_members_statements_and_a_stopped_subscription_catches_up()
    {
        var admin = await alerting.TenantAsync("sector-crisis");
        var email = await admin.SubscribeAsync(new { channel = "email", address });
        await ImportCohortAsync(atCrisis: 4);
        await admin.DeliveredAsync(email);
        await admin.PatchAsync(email, new { enabled = false });
        alerting.Clock.Advance(TimeSpan.FromHours(1));
        await ImportCohortAsync(atCrisis: 6);

        await admin.PatchAsync(email, new { enabled = true });
        await admin.ScanAsync();
        Assert.Equal(2, (await admin.DeliveredAsync(email)).Length);
        Assert.Contains("the share at crisis went from 40% to 60%", alerting.Mail.To(address)[1].TextBody);

        async Task ImportCohortAsync(int atCrisis)
        {
            await admin.ImportAsync(Csv(Enumerable.Range(0, 10).Select(i => ($"E{i}", "2024Q4", i < atCrisis ? Insolvent : Sound))));
            await admin.ScanAsync();
        }
    }

    [Fact]
    public async Task An_overdue_alert_gets_worse_when_twice_as_many_statements_are_late()
    {
        var admin = await alerting.TenantAsync("overdue");
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 30 });
        Assert.Equal(1, Assert.Single(await admin.FileAndScanAsync("A", Sound, "2024Q2")).Number("evidence.value"));

        var told = new List<double?>();
        foreach (var month in new[] { 2, 5, 8 })
        {
            alerting.Clock.SetUtcNow(new(2025, month, 1, 0, 0, 0, TimeSpan.Zero));
            told.Add((double?)Assert.Single(await admin.ScanAsync()).At("worsening.to.value"));
        }

        Assert.Equal([2, 2, 4], told);
    }

    [Fact]
    public async Task An_alert_gives_its_latest_reading_and_every_worsening_but_no_value_of_another_measure()
    {
        var admin = await TenantAsync(new { kind = "ratio", ratio = "current_ratio", below = 2 });
        Assert.Null(Assert.Single(await admin.FileAndScanAsync("A", WithCurrentRatio(1.8m), "2023Q4"))["latest"]);
        await admin.FileAndScanAsync("A", WithCurrentRatio(1.6m), "2024Q1");
        await admin.FileAndScanAsync("A", WithCurrentRatio(1.2m), "2024Q2");
        var alert = Assert.Single(await admin.FileAndScanAsync("A", WithCurrentRatio(1.1m), "2024Q3"));

        Assert.Equal(1.8, alert.Number("evidence.value"), 9);
        Assert.Equal(1.1, alert.Number("latest.value"), 9);
        Assert.Equal(["2024Q1", "2024Q2"], alert.List("worsenings").Select(worsening => worsening.Text("to.period")));

        await admin.PatchAsync("/rules/watched", new { condition = new { kind = "ratio", ratio = "autonomy", below = 5 } });
        var remeasured = Assert.Single(await admin.FileAndScanAsync("A", Sound));
        Assert.Equal("2024Q4", remeasured.Text("held_in"));
        Assert.Equal("2024Q2", remeasured.Text("latest.period"));
    }

    private static IReadOnlyDictionary<string, decimal> WithCurrentRatio(decimal ratio) =>
        Sound.With(("current_assets", 2000 * ratio), ("cash", 100), ("inventories", 100));

    private async Task<ApiClient> TenantAsync(object condition)
    {
        var admin = await alerting.TenantAsync(rule: null);
        await admin.PostAsync("/rules", new { id = "watched", name = "Watched", condition });
        return admin;
    }
}
