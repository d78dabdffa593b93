using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Delivery;

public sealed class KilledProcessTests(TestPostgres postgres)
{
    [Fact]
    public async Task Killing_the_process_between_raising_and_delivering_loses_no_message_and_the_scan_runs_by_itself()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        receiver.Hang();
        var database = await postgres.CreateDatabaseAsync();
        var settings = new Dictionary<string, string> { ["Monitoring__Webhooks__AllowPrivateAddresses"] = "true" };
        ApiClient admin;
        string subscription;
        using (var first = await ServiceProcess.StartAsync(database, settings))
        {
            admin = await first.NewTenantAsync();
            await admin.KeepRulesAsync("critical-state");
            subscription = await admin.SubscribeAsync(receiver);
            await admin.ImportAsync(Csv(("A", "2024Q4", Insolvent), ("B", "2024Q4", Insolvent), ("C", "2024Q4", Insolvent)));
            await admin.ScanAsync();
            await receiver.WaitForAsync(1);
            await admin.PutAsync("/enterprises/UNSCANNED/statements/2024Q4", new { months = 12, items = Insolvent });
        }

        receiver.AnswerWith(204);
        using var second = await ServiceProcess.StartAsync(database, settings);
        admin = admin with { Service = second };
        await Eventually.TrueAsync(async () => (await admin.ListAsync($"{subscription}/deliveries?status=delivered")).Length == 4);

        var messages = receiver.Received.DistinctBy(posted => posted.Id).Select(posted => posted.Json.Text("data.enterprise"));
        Assert.Equal(["A", "B", "C", "UNSCANNED"], messages.Order());
        Assert.Equal(4, (await admin.ListAsync("/alerts")).Length);
    }
}
