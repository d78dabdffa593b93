using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Queues the undoing of an import. An undoing is an import job with no files, so it waits in the same queue, shows its progress and
/// survives a crash like any other.
/// </summary>
public sealed class UndoImport(IDocumentStore store, Outbox outbox, IScoringProgress progress, TimeProvider clock)
{
    /// <returns>The undoing. Asking again gives the same one, unless that failed or left something in force.</returns>
    public async Task<Answer<ImportView>> HandleAsync(Guid id, Requires<Can.File> access, bool wait, CancellationToken cancellation)
    {
        var caller = access.Check();
        var undoing = await QueueAsync(id, caller, cancellation);
        if (undoing.Failed)
            return undoing.Failure;
        return await ImportQueries.GetAsync(undoing.Value.Id, caller, store, progress, cancellation, wait);
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    internal static Task<Answer<ImportView>> FromRequestAsync(
        Guid id, Requires<Can.File> access, UndoImport undo, CancellationToken cancellation, bool wait = false) =>
        undo.HandleAsync(id, access, wait, cancellation);

    internal static ImportJob NewJob(Guid import, Caller caller, TimeProvider clock) =>
        new(Guid.CreateVersion7(), caller, Files: [], new(), Peer: false, clock.GetUtcNow()) { Undoes = import };

    internal static Failure? WhyNotUndoable(ImportJob import) => import switch
    {
        { DryRun: true } => Failure.Conflict("undo-dry-run", "A dry run stored nothing, so there is nothing to undo."),
        { Undoes: not null } => Failure.Conflict("undo-undoing", "An undoing cannot be undone. Import the files again."),
        { Finished: false } => Failure.Conflict("undo-unfinished", "The import is still under way. Undo it once it has ended."),
        _ => null,
    };

    /// <summary>A quarter that was locked may have been unlocked since, and what waited for approval may have been returned.</summary>
    private static bool MayBeRepeated(ImportJob undoing) =>
        undoing.Failed || (undoing.Finished && undoing.Tally.Refused + undoing.Tally.Pending > 0);

    private async Task<Answer<ImportJob>> QueueAsync(Guid id, Caller caller, CancellationToken cancellation)
    {
        var (session, bus) = outbox.Open(caller.Tenant);
        await using (session)
        {
            if (await ImportQueries.FindAsync(session, id, caller, cancellation) is not { } import)
                return ImportQueries.NoSuchImport;
            if (WhyNotUndoable(import) is { } conflict)
                return conflict;

            var earlier = import.UndoneBy is { } earlierId ? await session.LoadAsync<ImportJob>(earlierId, cancellation) : null;
            if (earlier is not null && !MayBeRepeated(earlier))
                return earlier;

            var undoing = NewJob(id, caller, clock);
            session.Insert(undoing);
            session.Store(import with { UndoneBy = undoing.Id });
            await bus.PublishAsync(new RunImports(caller.Tenant));
            await session.SaveChangesAsync(cancellation);
            return undoing;
        }
    }
}
