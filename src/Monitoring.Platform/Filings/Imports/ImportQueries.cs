using Marten;
using Marten.Linq.MatchesSql;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Import;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Imports;

public static class ImportQueries
{
    private const int ProblemsShown = 1_000;

    private static readonly TimeSpan PollingInterval = TimeSpan.FromMilliseconds(50);

    internal static Failure NoSuchImport { get; } = Failure.NotFound("no-such-import", "There is no such import.");

    /// <param name="wait">Answer only when it has ended.</param>
    public static async Task<Answer<ImportView>> GetAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, IScoringProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);

        var job = await FindAsync(session, id, caller, cancellation);
        while (wait && job is { Finished: false })
        {
            await Task.Delay(PollingInterval, cancellation);
            job = await FindAsync(session, id, caller, cancellation);
        }
        if (job is null)
            return NoSuchImport;

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        var position = await progress.PositionAsync(caller.Tenant, cancellation);
        var problems = await ProblemRows.ReadAsync(session, id, skip: 0, ProblemsShown, cancellation);
        return ImportView.Of(job, position, problems) with { Sheets = job.Sheets };
    }

    /// <param name="dryRun">true lists only dry runs, and false only real imports.</param>
    public static async Task<Page<ImportView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, IScoringProgress progress,
        CancellationToken cancellation, [FromQuery(Name = "dry_run")] bool? dryRun = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);

        IQueryable<ImportJob> jobs = session.Query<ImportJob>();
        var author = caller.Author.Id;
        if (SeesOnlyOwnImports(caller))
            jobs = jobs.Where(job => job.Caller.Author.Id == author);
        if (dryRun is { } wanted)
            jobs = jobs.Where(job => job.DryRun == wanted);
        if (paging.After<Guid?>() is { } lastSeen)
            jobs = jobs.Where(job => job.MatchesSql("d.id < ?", lastSeen));

        // The ids are version 7, so their order is that of time.
        var found = await jobs.OrderByDescending(job => job.Id).Take(paging.Size + 1).ToListAsync(cancellation);
        var position = await progress.PositionAsync(caller.Tenant, cancellation);
        return paging.Of([.. found.Select(job => ImportView.Of(job, position, []))], view => view.Id);
    }

    public static async Task<Answer<Page<Problem>>> ProblemsAsync(
        Guid id, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        if (await FindAsync(session, id, caller, cancellation) is null)
            return NoSuchImport;

        var seen = paging.After<int>();
        var problems = await ProblemRows.ReadAsync(session, id, seen, paging.Size + 1, cancellation);
        return paging.Of(problems, _ => seen + paging.Size);
    }

    /// <summary>Null if there is no such import, or if the caller may not see it.</summary>
    internal static async Task<ImportJob?> FindAsync(IQuerySession session, Guid id, Caller caller, CancellationToken cancellation)
    {
        var job = await session.LoadAsync<ImportJob>(id, cancellation);
        if (SeesOnlyOwnImports(caller) && job?.Caller.Author.Id != caller.Author.Id)
            return null;
        return job;
    }

    /// <summary>An import's problems quote figures, which may be those of enterprises that are not on the caller's list.</summary>
    private static bool SeesOnlyOwnImports(Caller caller) => caller.Enterprises is not null;
}
