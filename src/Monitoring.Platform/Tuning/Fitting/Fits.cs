using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Projection;

namespace Monitoring.Platform.Tuning.Fitting;

public static class Fits
{
    private static readonly Failure NoSuchFit = Failure.NotFound("There is no such fit.");

    /// <param name="wait">Answer only when it has ended, and scores reflect it.</param>
    public static async Task<Answer<FitView>> GetAsync(
        Guid id, Requires<Can.ReadPeers> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var job = await LoadAsync(store, caller.Tenant, id, cancellation);
        for (; wait && job is { FinishedAt: null }; job = await LoadAsync(store, caller.Tenant, id, cancellation))
            await Task.Delay(200, cancellation);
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
        var ids =
            paging.Slice(await session.Query<FitJob>().OrderByDescending(job => job.Id).Select(job => job.Id).ToListAsync(cancellation));
        var jobs = await session.LoadManyAsync<FitJob>(cancellation, ids.Items);
        return new([.. jobs.OrderByDescending(job => job.Id).Select(FitView.Of)], ids.Next);
    }

    /// <summary>Puts a finished fit's model in force, whether for the first time or again.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<ModelView>> AdoptAsync(
        Guid id, Requires<Can.Administer> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (await LoadAsync(store, caller.Tenant, id, cancellation) is not { } job)
            return NoSuchFit;
        if (job.Model is null)
            return Failure.Conflict("This fit has no model.");

        var adopted = await Models.AdoptAsync(new(job.Model, id) { By = caller.Author }, caller.Tenant, store, cancellation);
        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return adopted;
    }

    internal static async Task<FitJob?> LoadAsync(IDocumentStore store, string tenant, Guid id, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return await session.LoadAsync<FitJob>(id, cancellation);
    }
}
