using Marten;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Changes an import's job while it is unfinished. Every change takes the job's row lock, so once any node has ended a job, the node
/// that was running it can store nothing more.
/// </summary>
internal sealed class JobWriter(IDocumentStore store, TimeProvider clock)
{
    /// <summary>Locks the job until the session's open transaction ends.</summary>
    /// <returns>The job as it is stored. Null if it has ended.</returns>
    public static async Task<ImportJob?> LockAsync(IDocumentSession session, Guid id, CancellationToken cancellation)
    {
        const string Lock = "select from monitoring.mt_doc_import where tenant_id = $1 and id = $2 for update";
        await session.RunAsync(Lock, [session.TenantId, id], cancellation);
        var job = await session.LoadAsync<ImportJob>(id, cancellation);
        return job is { Finished: false } ? job : null;
    }

    /// <returns>The job as it now stands. Null if it had ended.</returns>
    public Task<ImportJob?> CountAttemptAsync(ImportJob job, CancellationToken cancellation) =>
        ChangeAsync(job, (_, stored) => Task.FromResult(stored with { Attempts = stored.Attempts + 1 }), cancellation);

    /// <summary>Stores what reading found, with the preview that the given job carries, unless an earlier attempt has.</summary>
    /// <returns>The job as it now stands. Null if it had ended.</returns>
    public Task<ImportJob?> SetTotalAsync(
        ImportJob job, int total, Tally found, IReadOnlyList<Problem> problems, CancellationToken cancellation)
    {
        ImportJob WithTotal(IDocumentSession session, ImportJob stored)
        {
            if (stored.Total is not null)
                return stored;
            var read = stored with { Total = total, Tally = found, Sheets = job.Sheets, NewLabels = job.NewLabels, Attempts = 0 };
            return ProblemRows.Add(session, read, problems);
        }

        return ChangeAsync(job, (session, stored) => Task.FromResult(WithTotal(session, stored)), cancellation);
    }

    /// <summary>Ends the job and deletes its files, unless it has ended already. What it has stored stays.</summary>
    public Task EndAsync(ImportJob job, ImportEnding ending, CancellationToken cancellation)
    {
        async Task<ImportJob> EndedAsync(IDocumentSession session, ImportJob stored)
        {
            const string LastEvent = $"select {EventStoreSetup.LastSequenceSql}";
            var ended = stored with
            {
                Finished = true,
                FinishedAt = clock.GetUtcNow(),
                Failed = ending.Failed,
                Cancelled = ending.Cancelled,
                LastSequence = stored.DryRun ? 0 : await session.ValueAsync<long>(LastEvent, [], cancellation),
            };
            Uploads.Delete(session, job.Id);
            return ProblemRows.Add(session, ended, ending.Reason is null ? [] : [ending.Reason]);
        }

        return ChangeAsync(job, EndedAsync, cancellation);
    }

    private async Task<ImportJob?> ChangeAsync(
        ImportJob job, Func<IDocumentSession, ImportJob, Task<ImportJob>> change, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
        await session.BeginWriteAsync(cancellation);
        if (await LockAsync(session, job.Id, cancellation) is not { } stored)
            return null;

        var changed = await change(session, stored);
        session.Store(changed);
        await session.SaveChangesAsync(cancellation);
        return changed;
    }
}
