using Marten;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Carries one import on from wherever it stands. Reading the same files always gives the same enterprises in the same order, so after
/// a crash it reads them again and skips to its cursor.
/// </summary>
internal sealed class ImportRun(
    IDocumentStore store, JobWriter jobs, ImportThrottle throttle, FilingActivity activity, FreshStreams fresh, ILabelsInUse labels,
    PlatformCounters counters)
{
    public async Task FinishAsync(ImportJob job, CancellationToken cancellation)
    {
        // One thread drafts while another commits.
        using var threads = new ThreadReserve(2);
        try
        {
            await (job.Undoes is null ? ImportAsync(job, cancellation) : UndoAsync(job, cancellation));
        }
        finally
        {
            activity.NoteEndOfImport(job.Caller.Tenant);
        }
    }

    private async Task ImportAsync(ImportJob job, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(job.Caller.Tenant);
        using var contents = await LocalCopy.ReadAsync(session, job, cancellation);
        var tenant = await session.TenantAsync(cancellation);

        if (job.DryRun)
        {
            var newLabels = await NewLabels.FindAsync(contents, job.Caller, labels, session, cancellation);
            job = job with { Sheets = contents.Sheets, NewLabels = newLabels };
        }

        var total = contents.Count + contents.Refused;
        var found = new Tally(Refused: contents.Refused) { UnreadableFiles = contents.UnreadableFiles };
        if (await jobs.SetTotalAsync(job, total, found, contents.TakeProblems(), cancellation) is not { } counted)
            return;

        var decider = new FilingDecider(job.Caller, tenant.Currency, job.ReceivedAt, job.Id, job.Peer);
        var remaining = counted.AfterCursor(contents.TakeEnterprises(), enterprise => enterprise.SortKey);
        if (!await CommitBatchesAsync(counted, FilingBatches.Of(remaining, decider), cancellation))
            return;

        var nothingWasReadable = contents is { HasUnreadableFile: true, Count: 0 };
        await jobs.EndAsync(job, nothingWasReadable ? ImportEnding.NothingReadable : ImportEnding.Done, cancellation);
    }

    private async Task UndoAsync(ImportJob job, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(job.Caller.Tenant);
        var scope = await UndoScope.OfAsync(session, job, cancellation);

        var total = scope.Enterprises.Sum(enterprise => enterprise.Statements);
        if (await jobs.SetTotalAsync(job, total, new Tally(), scope.Warnings, cancellation) is not { } counted)
            return;

        var batches = counted.AfterCursor(scope.Enterprises, enterprise => enterprise.SortKey)
            .Chunk(UndoScope.EnterprisesPerBatch)
            .Select(scope.BatchOf);
        if (await CommitBatchesAsync(counted, batches, cancellation))
            await jobs.EndAsync(job, ImportEnding.Done, cancellation);
    }

    /// <summary>Drafts each batch while the one before it commits. That is safe, because no enterprise is in two batches.</summary>
    /// <returns>False if the import has been ended, or if another node has taken it over.</returns>
    private async Task<bool> CommitBatchesAsync(ImportJob job, IEnumerable<ImportBatch> batches, CancellationToken cancellation)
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
                return false;

            job = advanced;
            draft = await drafting;
            if (draft is not null && !job.DryRun)
                activity.NoteMoreBatches(job.Caller.Tenant);
        }
        return true;
    }

    private async Task<ImportJob?> CommitAsync(ImportJob job, ImportDraft draft, CancellationToken cancellation)
    {
        var advanced = await draft.Batch.CommitAsync(store, fresh, job, draft, cancellation);
        if (advanced is { DryRun: false, Undoes: null })
            counters.ImportedStatements.Add(draft.Tally.Statements);

        await throttle.PauseAsync(job.Caller.Tenant, cancellation);
        return advanced;
    }
}
