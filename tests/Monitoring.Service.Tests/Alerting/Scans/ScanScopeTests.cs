using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

/// <summary>A scan that evaluates only what has changed must end where one that evaluates everything does.</summary>
public sealed class ScanScopeTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private static readonly string[] ComparedFields =
    [
        "rule", "enterprise", "cohort", "period", "held_in", "status", "cause", "message", "evidence", "latest", "worsenings",
        "resolution", "muted",
    ];

    [Fact]
    public async Task After_every_kind_of_change_the_alerts_and_cases_are_those_of_a_whole_scan()
    {
        var partly = await alerting.Service.NewTenantAsync();
        var wholly = await alerting.Service.NewTenantAsync();
        async Task ChangeAsync(Func<ApiClient, Task> change)
        {
            await Task.WhenAll(change(partly), change(wholly));
            await ForgetLastWholeScanAsync(wholly);
            Assert.Equal(await ScanAndDescribeAsync(wholly), await ScanAndDescribeAsync(partly));
        }

        await ChangeAsync(async admin =>
        {
            var stage = new { kind = "method", method = "life_cycle", level = "watch" };
            await admin.PostAsync("/rules", new { id = "stage", condition = stage });
            await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 59 });
            await admin.ImportAsync(Csv(Enumerable.Range(0, 12).Select(i => ($"E{i}", "2024Q3", i < 4 ? Insolvent : Ranked(i)))));
            await admin.SubmitAsync("SHOP", "2024Q2", Insolvent, sector: "47.11");
        });
        Assert.Single(await partly.ListAsync("/alerts?status=open&rule=sector-crisis"));

        await ChangeAsync(admin => admin.SubmitAsync("E0", "2024Q4", InsolventTimes(3)));
        await ChangeAsync(admin => admin.SubmitAsync("SHOP", "2024Q3", Insolvent, sector: "47.11"));
        await ChangeAsync(admin => admin.ImportAsync(Csv(Enumerable.Range(1, 9).Select(i => ($"P{i}", "2024Q3", Ranked(30 + i))))));
        await ChangeAsync(admin => admin.SubmitAsync("E1", "2024Q3", Sound));
        await ChangeAsync(admin => admin.PatchAsync("/enterprises/E2", new { sector = "47.11" }));
        await ChangeAsync(admin => admin.PatchAsync("/enterprises/E3", new { peer = true }));
        await ChangeAsync(admin => admin.DeleteAsync("/enterprises/E0/statements/2024Q4?wait=true"));

        // The lapsed alerts fall due half a day after a whole scan, so that it is not the daily one which resolves them.
        await ChangeAsync(admin => admin.ImportAsync(Csv(Enumerable.Range(1, 9).Select(i => ($"P{i}", "2024Q3", Ranked(-i))))));
        await alerting.PassAsync(TimeSpan.FromHours(12));
        await ChangeAsync(admin => admin.PatchAsync("/rules/stage", new { name = "Late stage" }));
        await alerting.PassAsync(TimeSpan.FromHours(12));
        await ChangeAsync(_ => Task.CompletedTask);

        var resolved = await partly.ListAsync("/alerts?status=resolved&limit=1000");
        var endings = resolved.Select(alert => $"{alert.Text("resolution.ending")} {alert.Text("resolution.cause")}").ToHashSet();
        Assert.Superset(
            new HashSet<string> { "recovered peers", "recovered restatement", "filed statement", "not_watched policy" }, endings);
    }

    [Fact]
    public async Task A_cohort_that_all_its_members_have_left_loses_its_alert()
    {
        var admin = await alerting.TenantAsync("sector-crisis");
        var table = Csv(Enumerable.Range(0, 12).Select(i => ($"E{i}", "2024Q4", Insolvent)));
        await admin.ImportAsync(table);
        Assert.Equal("10", Assert.Single(await admin.ScanAsync()).Text("cohort"));

        await admin.ImportAsync(table.Replace(",10.71,", ",47.11,", StringComparison.Ordinal));
        Assert.Equal("47", Assert.Single(await admin.ScanAsync()).Text("cohort"));
        Assert.Single(await admin.ListAsync("/cases?status=open"));
    }

    private static IReadOnlyDictionary<string, decimal> Ranked(int place) =>
        Sound.With(
            ("revenue", 9000 + (300 * place)), ("equity", 3000 + (50 * place)), ("cash", 50 * (place + 12)), ("net_profit", 100 * place));

    private static string DescribeCase(JsonNode found) =>
        $"{found["enterprise"] ?? found["cohort"]} {found.Text("status")} {found.List("alerts").Length} {found.Count("version")}";

    private static async Task<List<string>> ScanAndDescribeAsync(ApiClient admin)
    {
        await admin.ScanAsync();
        var alerts = await admin.ListAsync("/alerts?limit=1000");
        var cases = await admin.ListAsync("/cases?limit=1000");
        return
        [
            .. alerts.Select(alert => string.Join(' ', ComparedFields.Select(name => alert[name]?.ToJsonString()))).Order(),
            .. cases.Select(DescribeCase).Order(),
        ];
    }

    /// <summary>As after a restore, the next scan then loads every alert and compares every case.</summary>
    private Task ForgetLastWholeScanAsync(ApiClient admin) => new PlainSql(alerting.Service.Database).RunAsync(
        $"update monitoring.mt_doc_scan_mark set data = data - 'whole_scan_at' - 'cases_are_current' where id = '{admin.Tenant}'");
}
