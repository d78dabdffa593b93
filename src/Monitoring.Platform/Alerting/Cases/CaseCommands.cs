using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Cases;

public sealed record AddComment(string? Text);

/// <summary>One change for many cases, which either <c>cases</c> or <c>filter</c> chooses.</summary>
/// <param name="Filter">The filters of the list. An empty one chooses every case.</param>
/// <param name="Expected">If another number of cases is chosen, the request is refused.</param>
public sealed record ChangeCases(CaseChange? Change, ChosenCase?[]? Cases = null, CaseFilter? Filter = null, int? Expected = null);

/// <param name="Version">If it is given, and the case has been edited since that version, the request is refused.</param>
public sealed record ChosenCase(Guid Id, long? Version = null);

/// <param name="Unchanged">Those that were chosen, and were already as asked.</param>
public sealed record CasesChanged(int Changed, int Unchanged);

/// <summary>Each command holds the <see cref="AlertLock"/>, so it decides on the latest state, whoever else edits or scans.</summary>
public static class CaseCommands
{
    /// <param name="version">If it is given, and the case has been edited since that version, the request is refused.</param>
    public static async Task<Answer<CaseDetail>> ChangeAsync(
        Guid id, CaseChange change, Requires<Can.Analyse> access, IDocumentStore store, CaseReader reader, CaseWriter writer,
        TimeProvider clock, CancellationToken cancellation, long? version = null)
    {
        var caller = access.Check();
        var command = new ChangeCases(change, [new(id, version)]);
        var changed = await ChangeManyAsync(command, access, store, reader, writer, clock, cancellation);
        return changed.Failure ?? await CaseQueries.GetAsync(id, caller, reader, cancellation);
    }

    public static async Task<Answer<CaseDetail>> CommentAsync(
        Guid id, AddComment command, Requires<Can.Analyse> access, IDocumentStore store, CaseReader reader, CaseWriter writer,
        TimeProvider clock, CancellationToken cancellation)
    {
        access.Check();
        if (CaseChange.CheckComment("text", command.Text) is { } invalid)
            return invalid;
        return await ChangeAsync(id, new(Comment: command.Text), access, store, reader, writer, clock, cancellation);
    }

    /// <summary>It changes all the chosen cases in one transaction, or none.</summary>
    public static async Task<Answer<CasesChanged>> ChangeManyAsync(
        ChangeCases command, Requires<Can.Analyse> access, IDocumentStore store, CaseReader reader, CaseWriter writer,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (command.Cases is null == command.Filter is null)
            return Failure.Invalid("cases", "cases-not-chosen", "Choose the cases with either cases or filter.");

        var owners = await CaseOwners.AllAsync(store, caller.Tenant, cancellation);
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var edit = (command.Change ?? new()).Read(owners, caller.Author, clock.GetUtcNow());
        if (edit.Failed)
            return edit.Failure;

        var seenVersions = await ChooseAsync(command, caller, reader, cancellation);
        var cases = await CaseRows.FindAsync(alertLock.Session, new(Ids: [.. seenVersions.Keys]), cancellation);
        if (cases.Count < seenVersions.Count)
            return CaseQueries.NoSuchCase;
        if (command.Expected is { } expected && expected != cases.Count)
        {
            return Failure.Conflict(
                "cases-count-changed", $"The number of cases that match is now {cases.Count}, not {expected}. Nothing was changed.");
        }

        var updates = new List<CaseUpdate>();
        foreach (var current in cases)
        {
            var update = edit.Value.ApplyTo(current, seenVersions[current.Id]);
            if (update.Failed)
                return update.Failure;
            if (update.Value.Events.Count > 0)
                updates.Add(update.Value);
        }

        await writer.CommitAsync(caller.Tenant, updates, cancellation);
        return new CasesChanged(updates.Count, cases.Count - updates.Count);
    }

    /// <returns>The id of each chosen case, with the version that the caller saw, if the caller says.</returns>
    private static async Task<Dictionary<Guid, long?>> ChooseAsync(
        ChangeCases command, Caller caller, CaseReader reader, CancellationToken cancellation)
    {
        var chosen = command.Cases?.OfType<ChosenCase>() ?? [];
        if (command.Filter is { } filter)
        {
            var matching = await reader.ListAsync(
                caller, asOf: null, onlyOpen: false, listing => Task.FromResult(listing.Matching(filter)), cancellation);
            chosen = matching.Select(listed => new ChosenCase(listed.Head.Id));
        }
        return chosen.DistinctBy(one => one.Id).ToDictionary(one => one.Id, one => one.Version);
    }
}
