using System.Diagnostics.Metrics;
using System.IO.Pipelines;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Service.Tests.Core.Heavy;

public sealed class HeavyQueueTests : IDisposable
{
    private static readonly Author Ann = new("ann", "Ann");

    private readonly ServiceProvider services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private readonly HeavyQueue queue;

    public HeavyQueueTests() => queue = new HeavyQueue(
        new HeavyOptions { QuickAtOnce = 2, MaxWaiting = 8 }, new SizesByName(), TimeProvider.System,
        services.GetRequiredService<IMeterFactory>());

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => services.Dispose();

    [Fact]
    public async Task Tenants_take_turns_and_each_is_told_its_place()
    {
        var works = await JoinAsync("country-a", "country-a", "country-a", "country-b", "country-b", "country-c");
        Assert.Equal([null, 3, 5, 1, 4, 2], works.Select(work => work.View.Place));

        var order = new List<int>();
        while (queue.List().FirstOrDefault(entry => entry.Place is null).Work is { } running)
        {
            order.Add(works.IndexOf(running));
            running.Dispose();
        }

        Assert.Equal([0, 3, 5, 1, 4, 2], order);
    }

    [Fact]
    public async Task A_quick_request_passes_the_long_ones_and_no_tenant_takes_every_place()
    {
        var works = await JoinAsync("country-a", "country-a", "small-a", "small-a", "small-b");
        Assert.Equal([null, 1, null, 1, null], works.Select(work => work.View.Place));

        works[^1].Dispose();
        var review = await queue.JoinAsync(HeavyKind.Review, Effort.Scores, CallerOf("country-a"), Cancellation);
        Assert.Equal(HeavyStatus.Running, review.View.Status);
    }

    [Fact]
    public async Task A_full_queue_refuses_with_its_cause_but_takes_a_job_and_a_quick_request()
    {
        await JoinAsync("country-a", "country-a", "country-a");
        var ofTenant = await Assert.ThrowsAsync<FailureException>(() => JoinAsync("country-a"));
        var last = await JoinAsync("country-b", "country-b", "country-c", "country-c", "country-d", "country-d");
        var ofNode = await Assert.ThrowsAsync<FailureException>(() => JoinAsync("country-e"));

        Assert.Equal((429, "heavy-tenant-queue-full"), (ofTenant.Failure.Status, ofTenant.Failure.UserMessage!.Code));
        Assert.Equal((503, "heavy-queue-full"), (ofNode.Failure.Status, ofNode.Failure.UserMessage!.Code));
        Assert.Equal(HeavyStatus.Running, (await JoinAsync("small-a"))[0].View.Status);
        using (var job = await queue.JoinAsJobAsync(HeavyKind.Fit, Effort.Fitting, "country-a", Ann, Cancellation))
            Assert.Equal(9, job.View.Place);

        last[0].Dispose();
        Assert.Equal(HeavyStatus.Waiting, (await JoinAsync("country-e"))[0].View.Status);
    }

    [Fact]
    public async Task Running_work_reports_its_progress_and_keeps_its_place_until_it_has_stopped()
    {
        var works = await JoinAsync("country-a", "country-b");
        var running = works[0].RunAsync(
            async stop =>
            {
                new ProgressCount(HeavyStep.Reading, total: 4).Add();
                await Task.Delay(Timeout.Infinite, stop);
                return Done.Value;
            },
            Cancellation);
        Assert.Equal((HeavyStep.Reading, 0.25), (works[0].View.Step, works[0].View.Progress));

        await HeavyRequest.CancelAsync(works[0].Id, CallerOf("country-a"), queue);

        var error = await Assert.ThrowsAsync<FailureException>(() => running);
        Assert.Equal("This request was cancelled by Ann.", error.Message);
        Assert.Equal([HeavyStatus.Cancelling, HeavyStatus.Waiting], works.Select(work => work.View.Status));
        works[0].Dispose();
        Assert.Equal(HeavyStatus.Running, works[1].View.Status);
    }

    [Fact]
    public async Task A_client_that_stops_reading_its_download_is_cut_off()
    {
        var connection = new Pipe(new PipeOptions(pauseWriterThreshold: 10, resumeWriterThreshold: 5));
        await using var guard = new StallGuard(
            connection.Writer.AsStream(), TimeSpan.FromMilliseconds(20), onStall: connection.Writer.CancelPendingFlush);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => guard.WriteAsync(new byte[100], Cancellation).AsTask());
    }

    private static Caller CallerOf(string tenant) => new(tenant, Ann, Role.Viewer);

    private async Task<List<HeavyWork>> JoinAsync(params string[] tenants)
    {
        var works = new List<HeavyWork>();
        foreach (var tenant in tenants)
            works.Add(await queue.JoinAsync(HeavyKind.Backtest, Effort.Events, CallerOf(tenant), Cancellation));
        return works;
    }

    private sealed class SizesByName : ITenantSize
    {
        public Task<long> StatementsAsync(string tenant, CancellationToken cancellation) =>
            Task.FromResult(tenant.StartsWith("country", StringComparison.Ordinal) ? 1_000_000L : 100);
    }
}
