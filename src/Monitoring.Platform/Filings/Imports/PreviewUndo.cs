using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>What undoing an import would do now. The counts are those that the undoing would give.</summary>
/// <param name="Restated">Statements that go back to an earlier version.</param>
/// <param name="Kept">Of the unchanged statements, those that another import or a single filing also holds.</param>
/// <param name="Emptied">Enterprises that lose their last statement.</param>
/// <param name="Warnings">What to know about the undoing as a whole.</param>
/// <param name="Items">A page of the import's statements: first those that are withdrawn, then those that are restated.</param>
/// <param name="Next">The cursor of the next page; null on the last.</param>
public sealed record UndoPreview(
    int Withdrawn, int Restated, int Unchanged, int Kept, int Refused, int Relabelled, int Emptied, IReadOnlyList<Problem> Warnings,
    IReadOnlyList<UndoneStatement> Items, string? Next)
{
    /// <summary>Statements whose change would wait for approval.</summary>
    public int Pending { get; init; }
}

public static class PreviewUndo
{
    /// <summary>Decides as the undoing would, and stores nothing.</summary>
    public static async Task<Answer<UndoPreview>> HandleAsync(
        Guid id, [AsParameters] Paging paging, Requires<Can.File> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        if (await ImportQueries.FindAsync(session, id, caller, cancellation) is not { } import)
            return ImportQueries.NoSuchImport;
        if (UndoImport.WhyNotUndoable(import) is { } conflict)
            return conflict;

        var scope = await UndoScope.OfAsync(session, UndoImport.NewJob(id, caller, clock), cancellation);
        var tally = new Tally();
        var emptied = 0;
        var statements = new List<UndoneStatement>();
        foreach (var codes in scope.Enterprises.Select(enterprise => enterprise.Code).Chunk(UndoScope.EnterprisesPerBatch))
        {
            var repeats = await Repeats.OfAsync(session, codes, cancellation);
            var stored = await StoredBatch.ReadAsync(session, codes, repeats, cancellation);
            foreach (var code in codes)
            {
                var undone = scope.Decider.Decide(stored[code]);
                tally = tally.Plus(undone.Change.Tally);
                emptied += undone.IsEmptied ? 1 : 0;
                statements.AddRange(undone.Statements);
            }
        }

        var page = paging.Slice(statements.OrderBy(RankOf));
        return new UndoPreview(
            tally.Withdrawn, tally.Restated, tally.Unchanged, tally.Kept, tally.Refused, tally.Relabelled, emptied, scope.Warnings,
            page.Items, page.Next)
        {
            Pending = tally.Pending,
        };
    }

    private static int RankOf(UndoneStatement statement) => statement.Outcome switch
    {
        Outcome.Withdrawn => 0,
        Outcome.Restated => 1,
        Outcome.Pending or Outcome.Refused => 2,
        _ => 3,
    };
}
