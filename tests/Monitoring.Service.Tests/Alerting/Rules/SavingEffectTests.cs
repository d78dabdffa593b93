using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Rules;

public sealed class SavingEffectTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private const string Id = "critical-state";

    [Fact]
    public async Task A_trial_says_what_the_scan_after_saving_then_does()
    {
        var admin = await alerting.TenantAsync(Id);
        await admin.ImportAsync(Csv(("BAD", "2024Q1", Insolvent), ("WORSE", "2024Q4", Insolvent), ("GOOD", "2024Q1", Sound)));
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 59 });
        await admin.ScanAsync();

        await TryAndSaveAsync(new { id = Id, name = "Renamed" }, raised: 0, resolved: 0);
        await TryAndSaveAsync(new { id = Id, scope = new { enterprises = new[] { "BAD", "GOOD" } } }, raised: 0, resolved: 1);
        await TryAndSaveAsync(new { id = Id, condition = new { kind = "ratio", ratio = "current_ratio", above = 2 } }, 1, 1);
        await TryAndSaveAsync(new { id = Id, condition = new { kind = "overdue" } }, raised: 2, resolved: 1);
        await TryAndSaveAsync(new { id = Id, quarters = 2 }, raised: 0, resolved: 0);
        await TryAndSaveAsync(new { id = Id, enabled = false }, raised: 0, resolved: 2);

        async Task TryAndSaveAsync(object change, int raised, int resolved)
        {
            var trial = await admin.PostAsync("/rule-trials", change);
            await admin.PatchAsync($"/rules/{Id}", change);
            var scan = await admin.PostAsync("/scans?wait=true");

            Assert.Equal((raised, resolved), (trial.Count("would_raise"), trial.Count("would_resolve")));
            Assert.Equal((raised, resolved), (scan.Count("raised"), scan.Count("resolved")));
            Assert.Equal(raised + trial.Count("would_keep_open"), (await admin.GetAsync("/alerts/count?status=open")).Count("count"));
        }
    }
}
