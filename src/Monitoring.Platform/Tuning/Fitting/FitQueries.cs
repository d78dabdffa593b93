using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Tuning.Fitting;

public static class FitQueries
{
    internal static readonly Failure NoSuchFit = Failure.NotFound("fit-not-found", "There is no such fit.");

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    /// <param name="wait">Answer only when it has ended, and scores reflect it.</param>
    public static async Task<Answer<FitView>> GetAsync(
        Guid id, Requires<Can.ReadPeers> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var job = await LoadAsync(store, caller.Tenant, id, cancellation);
        while (wait && job is { FinishedAt: null })
        {
            await Task.Delay(PollInterval, cancellation);
            job = await LoadAsync(store, caller.Tenant, id, cancellation);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return job is null ? NoSuchFit : FitView.Of(job);
    }

    /// <summary>Newest first.</summary>
    public static async Task<Page<FitView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);

        // A job holds its model, which is large, so only the jobs on this page are loaded.
        var ids = await session.Query<FitJob>().OrderByDescending(job => job.Id).Select(job => job.Id).ToListAsync(cancellation);
        var page = paging.Slice(ids);
        var jobs = await session.LoadManyAsync<FitJob>(cancellation, page.Items);
        var views = jobs.OrderByDescending(job => job.Id).Select(FitView.Of);
        return new([.. views], page.Next);
    }

    internal static async Task<FitJob?> LoadAsync(IDocumentStore store, string tenant, Guid id, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return await session.LoadAsync<FitJob>(id, cancellation);
    }
}
