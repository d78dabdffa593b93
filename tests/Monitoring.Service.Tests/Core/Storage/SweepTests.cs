using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Storage;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Storage;

public sealed class SweepTests(SharedService shared)
{
    [Fact]
    public async Task A_recurring_job_gives_up_on_a_database_that_hangs()
    {
        var store = (await shared.GetAsync()).Services.GetRequiredService<IDocumentStore>();
        var sweep = store.SweepAsync(
            (session, cancellation) => session.RunAsync("select pg_sleep(600)", [], cancellation),
            TestContext.Current.CancellationToken,
            timeout: TimeSpan.FromMilliseconds(200));
        await Assert.ThrowsAsync<TimeoutException>(() => sweep);
    }
}
