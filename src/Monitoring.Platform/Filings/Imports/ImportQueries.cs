using Marten;
using Marten.Linq.MatchesSql;
using Monitoring.Import;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

public enum ImportStatus
{
    /// <summary>Stored, and waiting or being read.</summary>
    Queued,
    Running,

    /// <summary>Every statement is stored; scores do not yet reflect them all.</summary>
    Scoring,
    Done,
    Failed,
}

/// <param name="Total">The statements in its files; null until they have been read.</param>
/// <param name="Problems">The first 1,000, refusals first. Empty in a list of imports.</param>
public sealed record ImportView(
    Guid Id, ImportStatus Status, int? Total, int Accepted, int Restated, int Unchanged, int Refused, int ProblemCount,
    IReadOnlyList<Problem> Problems, IReadOnlyList<UploadedFile> Files, bool Peer, Author By, DateTimeOffset ReceivedAt,
    DateTimeOffset? FinishedAt)
{
    /// <summary>Nothing was stored: the counts are what an import would have given.</summary>
    public bool DryRun { get; init; }

    /// <summary>What the files leave unclear. Send them again with the options named.</summary>
    public IReadOnlyList<Question> Questions { get; init; } = [];

    /// <summary>If set, this takes back that import: restated counts the statements put back, unchanged those replaced since.</summary>
    public Guid? Undoes { get; init; }

    public int Withdrawn { get; init; }

    public Guid? UndoneBy { get; init; }

    internal static ImportView Of(ImportJob job, ProjectionPosition position, IReadOnlyList<Problem> problems) => new(
        job.Id,
        job switch
        {
            { Failed: true } => ImportStatus.Failed,
            { Finished: true } => position.Projected >= job.LastSequence ? ImportStatus.Done : ImportStatus.Scoring,
            _ => job.Total is null ? ImportStatus.Queued : ImportStatus.Running,
        },
        job.Total, job.Tally.Accepted, job.Tally.Restated, job.Tally.Unchanged, job.Tally.Refused, job.Problems, problems, job.Files,
        job.Peer,
        job.Caller.Author, job.ReceivedAt, job.FinishedAt)
    {
        DryRun = job.DryRun,
        Questions = job.Questions,
        Undoes = job.Undoes,
        Withdrawn = job.Tally.Withdrawn,
        UndoneBy = job.UndoneBy,
    };
}

public static class ImportQueries
{
    private const int ProblemsShown = 1_000;

    internal static Failure NoSuchImport { get; } = Failure.NotFound("There is no such import.");

    /// <param name="wait">Answer only when it has ended.</param>
    public static async Task<Answer<ImportView>> GetAsync(
        Guid id, Requires<Can.Read> access, IDocumentStore store, IScoringProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        ImportJob? job;
        while ((job = await FindAsync(session, id, caller, cancellation)) is { Finished: false } && wait)
            await Task.Delay(50, cancellation);
        if (job is null)
            return NoSuchImport;

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return ImportView.Of(
            job, await progress.PositionAsync(caller.Tenant, cancellation),
            await ProblemRows.ReadAsync(session, id, 0, ProblemsShown, cancellation));
    }

    public static async Task<Page<ImportView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, IScoringProgress progress,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var (jobs, author) = (session.Query<ImportJob>().AsQueryable(), caller.Author.Id);
        if (caller.Enterprises is not null)
            jobs = jobs.Where(job => job.Caller.Author.Id == author);
        if (paging.After<Guid?>() is { } last)
            jobs = jobs.Where(job => job.MatchesSql("d.id < ?", last));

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
        return paging.Of(await ProblemRows.ReadAsync(session, id, seen, paging.Size + 1, cancellation), _ => seen + paging.Size);
    }

    /// <summary>Problems quote figures, so a caller who is limited to some enterprises sees only its own imports.</summary>
    internal static async Task<ImportJob?> FindAsync(IQuerySession session, Guid id, Caller caller, CancellationToken cancellation) =>
        await session.LoadAsync<ImportJob>(id, cancellation) is { } job
            && (caller.Enterprises is null || job.Caller.Author.Id == caller.Author.Id)
            ? job
            : null;
}
