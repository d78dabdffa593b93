using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Ends an import where it stands. That needs nothing of the node that runs it, whose <see cref="ImportSupervisor"/> finds out and
/// stops the work.
/// </summary>
public static class CancelImport
{
    /// <summary>What the import has stored stays, and can be undone. Asking again gives the same answer.</summary>
    /// <param name="wait">Answer only when scores reflect what was stored.</param>
    public static async Task<Answer<ImportView>> HandleAsync(
        Guid id, Requires<Can.File> access, IDocumentStore store, IScoringProgress progress, TimeProvider clock,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        if (await ImportQueries.FindAsync(session, id, caller, cancellation) is not { } job)
            return ImportQueries.NoSuchImport;
        if (job.Undoes is not null)
            return Failure.Conflict("cancel-undoing", "An undoing cannot be cancelled, because that would leave its import half undone.");

        await new JobWriter(store, clock).EndAsync(job, ImportEnding.CancelledBy(caller.Author), cancellation);

        var import = await ImportQueries.GetAsync(id, caller, store, progress, cancellation, wait);
        if (import.Value is { Cancelled: false })
            return Failure.Conflict("cancel-ended", "The import has ended already. To take back what it stored, undo it.");
        return import;
    }
}
