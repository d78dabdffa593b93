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
}
