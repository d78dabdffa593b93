using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Carries one import on from wherever it stands. Reading the same files always gives the same enterprises in the same order, so after
/// a crash it reads them again and skips to its cursor.
/// </summary>
internal sealed partial class ImportRun(
    IDocumentStore store, IScoringProgress progress, ImportThrottle throttle, TimeProvider clock, PlatformCounters counters,
    ILogger<ImportRun> log)
{
    /// <summary>An undoing knows its enterprises before their statements, so its batches allow for four statements each.</summary>
    private const int EnterprisesPerUndoBatch = FilingBatches.StatementsPerBatch / 4;

    private static readonly Problem InternalError = new(
        Severity.Refused,
        "internal-error",
        UserMessage.Of(
            "import-internal-error",
            "The import stopped on a fault in the platform, which the operator's log describes. "
            + "What is counted was stored; sending the file again adds only the rest."));

    /// <summary>A shutdown or an outage leaves the import unfinished, to be taken up again. Any other error ends it as failed.</summary>
    public async Task FinishAsync(ImportJob job, CancellationToken cancellation)
    {
        try
        {
            if (job.Undoes is { } undoneImport)
                await UndoAsync(job, undoneImport, cancellation);
            else
                await ImportAsync(job, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            // Trying again would fail again, and would hold up the tenant's later imports.
            LogFault(error, job.Id);
            await using var session = store.QuerySession(job.Caller.Tenant);
            var lastSaved = await session.LoadAsync<ImportJob>(job.Id, cancellation) ?? job;
            await EndAsync(lastSaved with { Failed = true }, [InternalError], cancellation);
        }
    }

    private async Task ImportAsync(ImportJob job, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
        using var contents = await LocalCopy.ReadAsync(session, job, cancellation);
        var tenant = await session.TenantAsync(cancellation);

        // The readers' own problems are stored on the first run only.
        if (job.Total is null)
        {
            job = job with { Total = contents.Count + contents.Refused, Tally = new(Refused: contents.Refused) };
            job = ProblemRows.Add(session, job, contents.Problems);
            session.Store(job);
            await session.SaveChangesAsync(cancellation);
        }

        var decider = new FilingDecider(job.Caller, tenant.Currency, job.ReceivedAt, job.Id, job.Peer);
        var remaining = job.AfterCursor(contents.Enterprises, enterprise => enterprise.SortKey);
        if (await CommitBatchesAsync(job, FilingBatches.Of(remaining, decider), cancellation) is not { } stored)
            return;

        var nothingWasReadable = contents is { HasUnreadableFile: true, Count: 0 };
        await EndAsync(stored with { Failed = nothingWasReadable }, [], cancellation);
    }

    private async Task UndoAsync(ImportJob job, Guid undoneImport, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(job.Caller.Tenant);
        var undo = await UndoDecider.ForAsync(session, job, undoneImport, cancellation);
        var touched = await undo.TouchedEnterprisesAsync(session, cancellation);
        job = job with { Total = touched.Sum(enterprise => enterprise.Statements) };

        var batches = job.AfterCursor(touched, enterprise => enterprise.SortKey)
            .Chunk(EnterprisesPerUndoBatch)
            .Select(chunk => new ImportBatch([.. chunk.Select(enterprise => enterprise.Code)], chunk[^1].SortKey, undo.Decide));
        if (await CommitBatchesAsync(job, batches, cancellation) is { } stored)
            await EndAsync(stored, [], cancellation);
    }

    /// <summary>Drafts each batch while the one before it commits. That is safe, because no enterprise is in two batches.</summary>
    /// <returns>The job after its last batch. Null if another node has taken the import over.</returns>
    private async Task<ImportJob?> CommitBatchesAsync(ImportJob job, IEnumerable<ImportBatch> batches, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(job.Caller.Tenant);
        using var remaining = batches.GetEnumerator();

        async Task<ImportDraft?> DraftNextAsync() =>
            remaining.MoveNext() ? await remaining.Current.DraftAsync(session, cancellation) : null;

        var draft = await DraftNextAsync();
        while (draft is not null)
        {
            var committing = CommitAsync(job, draft, cancellation);
            var drafting = Task.Run(DraftNextAsync, cancellation);

            // Both must have ended before an error in either disposes of the session.
            await Task.WhenAll(committing, drafting);
            if (await committing is not { } advanced)
                return null;

            job = advanced;
            draft = await drafting;
        }
        return job;
    }

    private async Task<ImportJob?> CommitAsync(ImportJob job, ImportDraft draft, CancellationToken cancellation)
    {
        var advanced = await draft.Batch.CommitAsync(store, job, draft, cancellation);
        if (advanced is { DryRun: false, Undoes: null })
            counters.ImportedStatements.Add(draft.Outcomes.Count);

        await throttle.PauseAsync(job.Caller.Tenant, cancellation);
        return advanced;
    }

    private async Task EndAsync(ImportJob job, Problem[] problems, CancellationToken cancellation)
    {
        job = job with { Finished = true, FinishedAt = clock.GetUtcNow() };
        if (!job.DryRun)
        {
            var position = await progress.PositionAsync(job.Caller.Tenant, cancellation);
            job = job with { LastSequence = position.Stored };
        }

        await using var session = store.LightweightSession(job.Caller.Tenant);
        session.Store(ProblemRows.Add(session, job, problems));
        Uploads.Delete(session, job.Id);
        await session.SaveChangesAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Error, "Import {Import} failed.")]
    private partial void LogFault(Exception error, Guid import);
}
