using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Undoing is an import of its own, with no files: it waits its turn, shows progress and survives a crash like any other.
/// </summary>
public sealed class UndoImport(IDocumentStore store, Outbox outbox, IScoringProgress progress, TimeProvider clock)
{
    /// <returns>The undoing; the same one if it is asked for again.</returns>
    public async Task<Answer<ImportView>> HandleAsync(
        Guid id, Requires<Can.File> access, bool wait, CancellationToken cancellation)
    {
        var caller = access.Check();
        Guid undoing;
        var (session, bus) = outbox.Open(caller.Tenant);
        await using (session)
        {
            if (await ImportQueries.FindAsync(session, id, caller, cancellation) is not { } import)
                return ImportQueries.NoSuchImport;
            if (Obstacle(import) is { } obstacle)
                return Failure.Conflict(obstacle);

            var earlier = import.UndoneBy is { } other ? await session.LoadAsync<ImportJob>(other, cancellation) : null;
            undoing = earlier is { Failed: false } ? earlier.Id : Guid.CreateVersion7();
            if (undoing != earlier?.Id)
            {
                session.Store(import with { UndoneBy = undoing });
                session.Insert(new ImportJob(undoing, caller, [], new(), false, clock.GetUtcNow()) { Undoes = id });
                await bus.PublishAsync(new RunImports(caller.Tenant));
                await session.SaveChangesAsync(cancellation);
            }
        }

        return await ImportQueries.GetAsync(undoing, caller, store, progress, cancellation, wait);
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    internal static Task<Answer<ImportView>> FromRequestAsync(
        Guid id, Requires<Can.File> access, UndoImport undo, CancellationToken cancellation, bool wait = false) =>
            undo.HandleAsync(id, access, wait, cancellation);

    private static string? Obstacle(ImportJob import) => import switch
    {
        { DryRun: true } => "A dry run stored nothing, so there is nothing to undo.",
        { Undoes: not null } => "An undoing cannot be undone. Import the files again.",
        { Finished: false } => "The import is still under way. Undo it once it has ended.",
        _ => null,
    };
}
