using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Alerts;

public sealed class RatingAlertTests(SharedService shared)
{
    [Fact]
    public async Task An_alert_on_the_rating_gives_grade_points_chance_and_reasons_and_keeps_them_in_a_backup()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("rating-crisis", "downgrade");
        await admin.ImportAsync(Csv(("A", "2023Q4", Sound), ("A", "2024Q4", Insolvent)));

        var alerts = (await admin.ScanAsync()).ToDictionary(alert => alert.Text("rule"));

        // Only its unchanged revenue earns points. The odds are 1 to 49 at 50 points, and 8 to 49 at 5.
        const string Chance = "Its indicative chance of failure within a year is 14%.";
        var reasons = (await admin.AssessmentAsync("A", "2024Q4")).List("risk.reasons").Select(reason => reason.Text("text")).ToList();
        var crisis = alerts["rating-crisis"];
        Assert.Equal(
            $"A: Its rating is G in 2024Q4, with 5 points out of 100. This began in 2024Q4. {Chance} {string.Join(' ', reasons)}",
            crisis.Text("message"));
        Assert.Equal(reasons, crisis.List("evidence.rating.reasons").Select(reason => reason.Text("text")));
        Assert.Equal(
            ["capital_factor", "profit_factor", "liquidity_factor"], crisis.List("evidence.indicators").Select(part => part.Text("id")));
        Assert.StartsWith(
            "A: Its rating fell by 89.6 points in the year to 2024Q4, from 94.6 to 5, and is now G.", alerts["downgrade"].Text("message"));

        var copy = await BackupTests.RestoreAsync(await shared.GetAsync(), await BackupTests.BackUpAsync(admin));
        Assert.Equal(crisis.Text("message"), Assert.Single(await copy.ListAsync("/alerts?rule=rating-crisis")).Text("message"));
    }

    [Fact]
    public async Task A_downgrade_counts_a_year_that_is_known_only_from_comparatives()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("downgrade");
        await admin.ImportAsync("""
            enterprise,period,R1300G3,R1300G4,R1195G3,R1195G4,R1495G3,R1495G4,R1695G3,R1695G4,R2000G3,R2000G4,R2350G4,R2355G3
            A,2024Q4,1000,1000,900,200,900,100,100,900,500,500,150,300
            """);

        var alert = Assert.Single(await admin.ScanAsync());

        var basis = (await admin.AssessmentAsync("A", "2024Q4")).At("methods.rating.basis")!;
        Assert.Equal(basis.Number("points_year_before") - basis.Number("points"), 100 * alert.Number("evidence.value"), 6);
    }

    [Fact]
    public async Task A_closed_case_at_the_lowest_grade_comes_back_when_liabilities_double()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("rating-crisis");
        await admin.FileAndScanAsync("A", Insolvent);
        var path = $"/cases/{Assert.Single(await admin.ListAsync("/cases")).Text("id")}";
        await admin.PatchAsync(path, new { status = "closed", outcome = "risk_accepted" });

        await admin.FileAndScanAsync("A", Insolvent.With(("equity", -3500), ("current_liabilities", 11_000)));
        Assert.Equal("closed", (await admin.GetAsync(path)).Text("status"));

        await admin.FileAndScanAsync("A", Insolvent.With(("equity", -13_000), ("current_liabilities", 20_500)));
        Assert.Equal("open", (await admin.GetAsync(path)).Text("status"));
        var message = Assert.Single(await admin.ListAsync("/alerts")).Text("message");
        Assert.Contains("its liabilities rose from ₴10.5\u00A0k to ₴21\u00A0k.", message);
    }
}
