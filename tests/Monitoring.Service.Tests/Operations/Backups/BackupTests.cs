using System.IO.Compression;
using System.Net;
using System.Text;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations.Backups;

public sealed class BackupTests(SharedService shared)
{
    [Fact]
    public async Task A_restored_tenant_has_the_same_events_scores_history_and_alerts()
    {
        var original = await shared.NewTenantAsync();
        await original.ImportAsync(Panel(enterprises: 30, quarters: 5));
        var then = (await original.SubmitAsync("A", "2024Q4", Insolvent)).Text("recorded_at");
        await original.SubmitAsync("B", "2024Q4", Insolvent);
        await original.PatchAsync("/rules/sharp-fall", new { quarters = 2 });
        await original.PostAsync($"/alerts/{(await original.ScanAsync())[0].Text("id")}/acknowledgement", new { comment = "Seen" });
        await original.SubmitAsync("A", "2024Q4", Sound);

        var backup = await BackUpAsync(original);
        var copy = await RestoreAsync(original.Service, backup);
        Assert.Equal(Unpack(backup).Split('\n')[1..], Unpack(await BackUpAsync(copy)).Split('\n')[1..]);
        string[] views =
        [
            "/assessments?format=csv&ratios=true", $"/assessments?format=csv&as_of={Uri.EscapeDataString(then)}", "/enterprises/A/history",
            "/alerts", "/rules",
        ];
        foreach (var view in views)
            Assert.Equal(await original.TextAsync(view), await copy.TextAsync(view));

        var (there, here) = (await original.PostAsync("/scans"), await copy.PostAsync("/scans"));
        Assert.Equal(there.ToJsonString(), here.ToJsonString());
        Assert.Equal("restatement", (await copy.ListAsync("/alerts?enterprise=A&rule=critical-state"))[0].Text("resolution.cause"));
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":99", "later release")]
    [InlineData("statement_submitted", "statement_dreamt", "later release")]
    [InlineData("{\"events\":3}\n", "", "cut short")]
    [InlineData("{\"events\":3}", "{\"events\":4}", "should end")]
    [InlineData("division", "planet", "line 4")]
    [InlineData("cash=2100", "cash=lots", "line 3")]
    [InlineData("cash=2100", "later_item=2100", "damaged at line 3")]
    [InlineData("enterprise/A", "tenant", "out of place")]
    [InlineData("monitoring-backup", "other", "not a backup")]
    public async Task A_damaged_backup_is_refused_whole(string part, string damage, string cause)
    {
        var original = await shared.NewTenantAsync();
        await original.SubmitAsync("A", "2024Q4", Sound);
        await original.PutAsync("/policy", new { version = 0, policy = new { min_peers = 8 } });
        using var damaged = new MemoryStream();
        await using (var packed = new GZipStream(damaged, CompressionLevel.Fastest))
            packed.Write(Encoding.UTF8.GetBytes(Unpack(await BackUpAsync(original)).Replace(part, damage, StringComparison.Ordinal)));

        var id = $"{original.Tenant}-copy";
        var reply = await original.Service.Operator.SendAsync("POST", $"/restores?id={id}", damaged.ToArray());
        reply.IsInvalid("body");
        Assert.Contains(cause, reply.Text);
        Assert.Equal(HttpStatusCode.NotFound, await original.Service.Operator.StatusAsync("DELETE", $"/tenants/{id}?confirm={id}"));
    }

    [Fact]
    public async Task A_restore_never_overwrites_a_tenant()
    {
        var original = await shared.NewTenantAsync();
        Assert.Equal(
            HttpStatusCode.Conflict, await original.Service.Operator.StatusAsync("POST", "/restores", await BackUpAsync(original)));
    }

    internal static async Task<byte[]> BackUpAsync(ApiClient admin) => (await admin.SendAsync("GET", "/backup")).Succeeded().Bytes;

    internal static async Task<ApiClient> RestoreAsync(Site site, byte[] backup)
    {
        var restored = await site.Operator.PostAsync($"/restores?id=r-{Guid.NewGuid():N}", backup);
        return site.WithKey(restored.Text("api_key"), restored.Text("id"));
    }

    internal static string Unpack(byte[] backup)
    {
        using var text = new StreamReader(new GZipStream(new MemoryStream(backup), CompressionMode.Decompress));
        return text.ReadToEnd();
    }
}
