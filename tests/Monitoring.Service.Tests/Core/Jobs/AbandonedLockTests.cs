using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Jobs;

public sealed class AbandonedLockTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_node_starts_although_a_killed_one_left_a_recurring_jobs_lock()
    {
        const string LeaveLock = """
            delete from hangfire.lock;
            insert into hangfire.lock (resource, acquired) values ('hangfire:lock:recurring-job:resume-imports', now());
            """;
        var database = await postgres.CreateDatabaseAsync();
        using (var killed = await ServiceProcess.StartAsync(database))
            killed.Kill();
        await new PlainSql(database).RunAsync(LeaveLock);

        using var next = await ServiceProcess.StartAsync(database);

        Assert.Empty(await next.Operator.ListAsync("/tenants"));
    }
}
