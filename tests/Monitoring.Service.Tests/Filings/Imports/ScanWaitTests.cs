using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Imports;

public sealed class ScanWaitTests(SharedService shared)
{
    private static readonly string File = Csv(("B", "2024Q4", Sound));

    [Fact]
    public async Task A_dry_run_holds_no_alert()
    {
        var admin = await TenantInCrisisAsync();
        await using var paused = await StoredImports.PauseAsync(admin);
        await admin.PostAsync("/imports?dry_run=true", File);

        var scan = await admin.PostAsync("/scans");

        Assert.Equal(("done", 1), (scan.Text("status"), scan.Count("raised")));
    }

    [Fact]
    public async Task An_import_holds_alerts_only_until_the_limit()
    {
        var admin = await TenantInCrisisAsync();
        await using var paused = await StoredImports.PauseAsync(admin);
        var import = await admin.PostAsync("/imports", File);

        await BackdateAsync(admin, import, minutes: 10);
        Assert.Equal("waiting", await ScanAsync(admin));

        await BackdateAsync(admin, import, minutes: 16);
        Assert.Equal("done", await ScanAsync(admin));
        Assert.Single(await admin.ListAsync("/alerts?status=open"));
    }

    [Fact]
    public async Task Imports_that_follow_one_another_share_one_limit()
    {
        var admin = await TenantInCrisisAsync();
        await using var paused = await StoredImports.PauseAsync(admin);
        var first = await admin.PostAsync("/imports", File);
        await BackdateAsync(admin, first, minutes: 16);
        await ScanAsync(admin);

        await admin.PostAsync($"/imports/{first.Text("id")}/cancel");
        var second = await admin.PostAsync("/imports", File);
        Assert.Equal("unchanged", await ScanAsync(admin));

        await admin.PostAsync($"/imports/{second.Text("id")}/cancel?wait=true");
        await ScanAsync(admin);
        await admin.PostAsync("/imports", File);
        Assert.Equal("waiting", await ScanAsync(admin));
    }

    private static async Task<string> ScanAsync(ApiClient admin) => (await admin.PostAsync("/scans")).Text("status");

    private static async Task BackdateAsync(ApiClient admin, JsonNode import, int minutes)
    {
        var job = await StoredImports.LoadAsync(admin, import);
        await StoredImports.SaveAsync(admin, job with { ReceivedAt = DateTimeOffset.UtcNow.AddMinutes(-minutes) });
    }

    private async Task<ApiClient> TenantInCrisisAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync("critical-state");
        await admin.SubmitAsync("A", "2024Q4", Insolvent);
        return admin;
    }
}
