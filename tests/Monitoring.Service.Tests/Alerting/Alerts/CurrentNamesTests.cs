using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Alerts;

public sealed class CurrentNamesTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    [Fact]
    public async Task A_renamed_enterprise_has_its_new_name_in_alerts_messages_and_the_delivery_log()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var subscription = await admin.SubscribeAsync(receiver);
        await admin.PutAsync("/enterprises/A/statements/2024Q3", new { months = 12, name = "Old Mill", items = Insolvent });
        await admin.ScanAsync();

        await admin.PatchAsync("/enterprises/A", new { name = "New Mill" });
        var alert = Assert.Single(await admin.ScanAsync());
        Assert.StartsWith("New Mill (A): ", alert.Text("message"));

        await admin.FileAndScanAsync("A", Sound);
        var resolution = (await receiver.WaitForAsync(2))[1].Json;
        Assert.Equal("New Mill", resolution.Text("data.name"));
        Assert.Equal($"{AlertingService.PublicUrl}/alerts/{alert.Text("id")}?tenant={admin.Tenant}", resolution.Text("data.alert_url"));
        var log = await admin.ListAsync($"{subscription}/deliveries");
        Assert.Equal(["New Mill", "New Mill"], log.Select(delivery => delivery.Text("contents.items.0.name")));
    }

    [Theory]
    [InlineData("F", "Sector F (construction): ")]
    [InlineData("IT & Telecom", "Sector IT & Telecom: ")]
    public async Task A_cohort_is_named_as_people_write_it(string sector, string expected)
    {
        var admin = await alerting.TenantAsync("sector-crisis");
        for (var i = 0; i < 10; i++)
            await admin.PutAsync($"/enterprises/E{i}/statements/2024Q4", new { months = 12, sector, items = i < 4 ? Insolvent : Sound });

        Assert.StartsWith(expected, Assert.Single(await admin.ScanAsync()).Text("message"));
    }
}
