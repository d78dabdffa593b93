using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

public sealed class OverdueTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    [Fact]
    public async Task A_statement_is_overdue_from_the_day_after_its_deadline_until_it_is_filed()
    {
        var admin = await alerting.TenantAsync("overdue");
        await admin.ImportAsync(Csv(("QUARTERLY", "2024Q4", Sound), ("YEARLY", "2024Q4", Sound), ("BEHIND", "2024Q1", Sound)));
        Assert.Equal("No filing calendar is set.", (await admin.GetAsync("/rules/overdue")).Text("idle"));
        Assert.Empty(await admin.ScanAsync());

        var yearly = new Dictionary<string, string> { ["YEARLY"] = "yearly" };
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 59, enterprises = yearly });
        var behind = Assert.Single(await admin.ScanAsync());
        Assert.Equal(
            "BEHIND: The statement for 2024Q2 was due by 2024-07-30, and has not been filed. In all, 2 statements are overdue.",
            behind.Text("message"));

        await admin.SubmitAsync("BEHIND", "2024Q2", Sound);
        var skipped = Assert.Single(await admin.ScanAsync());
        await admin.SubmitAsync("BEHIND", "2024Q4", Sound);
        Assert.Empty(await admin.ScanAsync());
        Assert.EndsWith(
            "A statement for 2024Q4 has been filed, but that for 2024Q3 never was.", (await admin.AlertAsync(skipped)).Text("message"));
        await admin.PatchAsync("/enterprises/BEHIND", new { closed = true });

        alerting.Clock.SetUtcNow(new(2025, 4, 30, 23, 59, 59, TimeSpan.Zero));
        Assert.Empty(await admin.ScanAsync());
        alerting.Clock.Advance(TimeSpan.FromSeconds(1));
        var late = Assert.Single(await admin.ScanAsync());
        Assert.Equal(("QUARTERLY", "2025Q1", "deadline"), (late.Text("enterprise"), late.Text("period"), late.Text("cause")));

        await admin.SubmitAsync("QUARTERLY", "2025Q1", Sound);
        Assert.Empty(await admin.ScanAsync());
        Assert.Equal("filed", (await admin.AlertAsync(late)).Text("resolution.ending"));

        alerting.Clock.SetUtcNow(new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero));
        var annual = (await admin.ScanAsync()).Single(alert => alert.Text("enterprise") == "YEARLY");
        Assert.Equal(("2025Q4", "2026-02-28"), (annual.Text("period"), annual.Text("evidence.due")));
    }

    /// <summary>Both alerts have the same open key. With this many, writes in an arbitrary order would break its unique index.</summary>
    [Fact]
    public async Task One_scan_resolves_an_alert_and_raises_the_next_for_the_same_enterprise()
    {
        var admin = await alerting.TenantAsync("overdue");
        var codes = Enumerable.Range(1, 20).Select(number => $"E{number}").ToList();
        await admin.ImportAsync(Csv([.. codes.Select(code => (code, "2024Q1", Sound))]));
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 59 });
        Assert.Equal(codes.Select(_ => "2024Q2"), (await admin.ScanAsync()).Select(alert => alert.Text("period")));

        await admin.ImportAsync(Csv([.. codes.Select(code => (code, "2024Q2", Sound))]));
        Assert.Equal(codes.Select(_ => "2024Q3"), (await admin.ScanAsync()).Select(alert => alert.Text("period")));
    }

    [Fact]
    public async Task A_new_calendar_moves_the_due_date_of_an_open_alert_or_ends_it()
    {
        var admin = await alerting.TenantAsync("overdue");
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 59 });
        var raised = Assert.Single(await admin.FileAndScanAsync("A", Sound, "2022Q1"));

        await admin.PutAsync("/calendar", new { days_after_quarter = 45, days_after_year = 59 });
        var moved = Assert.Single(await admin.ScanAsync());
        Assert.Equal(raised.Text("id"), moved.Text("id"));
        Assert.Contains("was due by 2022-08-14", moved.Text("message"));
        Assert.Equal("2022-07-30", Assert.Single(moved.List("due_date_changes")).Text("from"));
        var restored = await BackupTests.RestoreAsync(alerting.Service, await BackupTests.BackUpAsync(admin));
        Assert.Equal(moved.ToJsonString(), Assert.Single(await restored.ScanAsync()).ToJsonString());

        // A yearly filer owes no statement for the second quarter.
        await admin.PutAsync("/calendar", new { days_after_quarter = 45, days_after_year = 59, frequency = "yearly" });
        Assert.Equal("2023-02-28", Assert.Single(await admin.ScanAsync()).Text("evidence.due"));
        Assert.Equal("rule_changed", (await admin.AlertAsync(raised)).Text("resolution.ending"));
    }
}
