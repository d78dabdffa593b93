using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Scans;

/// <summary>Hangfire itself runs the job here, in a process, since only a process can be given a further database.</summary>
public sealed class SilentDatabaseTests(TestPostgres postgres)
{
    private const string MakeJobsDue =
        """
        update hangfire.set set score = 0 where key = 'recurring-jobs';
        update hangfire.hash set value = (extract(epoch from now() - interval '1 hour') * 1000)::bigint::text
            where field in ('CreatedAt', 'LastExecution', 'NextExecution');
        """;

    [Fact]
    public async Task A_database_that_does_not_answer_holds_no_scan_in_another()
    {
        var main = await postgres.CreateDatabaseAsync();
        var far = await postgres.CreateDatabaseAsync();
        using var node = await ServiceProcess.StartAsync(main, new Dictionary<string, string>
        {
            ["Monitoring__Databases__Far__ConnectionString"] = far,
            ["Monitoring__Databases__Far__Tenants"] = "far-1,far-2",
        });
        foreach (var id in new[] { "far-1", "far-2" })
            await node.Operator.PostAsync("/tenants", new { id, name = id, currency = "UAH" });
        var healthy = await node.NewTenantAsync();

        await using var silence = await HeldLocks.TakeAsync(far, "lock monitoring.mt_events");
        await healthy.SubmitAsync("A", "2024Q4", Insolvent);
        await new PlainSql(main).RunAsync(MakeJobsDue);

        await Eventually.TrueAsync(async () => await healthy.ListAsync("/alerts?rule=critical-state") is [_]);
    }
}
