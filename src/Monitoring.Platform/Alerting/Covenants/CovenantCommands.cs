using Marten;
using Monitoring.Analysis.Covenants;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>Each holds the <see cref="AlertLock"/>, so that no scan sees the covenants change under it.</summary>
public static class CovenantCommands
{
    private const int MaxCovenants = 5_000;

    /// <summary>A repeat of a covenant that is in force gives that covenant, and stores nothing.</summary>
    public static async Task<Answer<CovenantView>> CreateAsync(
        CovenantBody body, Requires<Can.Analyse> access, IDocumentStore store, ScoreReader scores, CovenantReader reader,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (body.Borrower is not { } borrower)
            return Failure.Invalid("enterprise", "covenant-borrower-needed", "Give an enterprise or a group, and not both.");
        if (await CurrencyOfAsync(borrower, caller, scores, cancellation) is not { } currency)
            return NoSuchBorrower(borrower);

        var blank = new Covenant(Guid.CreateVersion7(), borrower, Name: "", Lender: null, new CovenantTerms(Measure: ""));
        var made = body.ApplyTo(blank, currency);
        if (made.Failed)
            return made.Failure;

        var stored = await StoreNewAsync(made.Value, caller, store, cancellation);
        if (stored.Failed)
            return stored.Failure;
        return await CovenantQueries.GetAsync(stored.Value.Id, caller, scores, reader, cancellation);
    }

    public static async Task<Answer<CovenantView>> ChangeAsync(
        Guid id, CovenantBody body, Requires<Can.Analyse> access, IDocumentStore store, ScoreReader scores, CovenantReader reader,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var seen = await CovenantQueries.GetAsync(id, caller, scores, reader, cancellation);
        if (seen.Failed)
            return seen.Failure;

        // A group may have lost all its members. It reported in the tenant's currency.
        var currency = await CurrencyOfAsync(seen.Value.Borrower, caller, scores, cancellation)
            ?? (await scores.LatestEngineAsync(caller.Tenant, cancellation)).HomeCurrency;
        if (await StoreChangeAsync(id, body, currency, caller, store, cancellation) is { } failure)
            return failure;
        return await CovenantQueries.GetAsync(id, caller, scores, reader, cancellation);
    }

    /// <param name="version">The version that was seen. Without it, any version is removed.</param>
    public static async Task<Answer<Done>> RemoveAsync(
        Guid id, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation, long? version = null)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var register = await CovenantRegister.LoadAsync(alertLock.Session, AsOf.Latest, cancellation);
        if (register.Find(id) is not { } registered)
            return register.FindRemoved(id) is null ? CovenantQueries.NoSuchCovenant : Done.Value;
        if (ConflictOf(registered, version) is { } conflict)
            return conflict;

        await RecordAsync(alertLock, new CovenantRemoved(id) { By = caller.Author }, cancellation);
        return Done.Value;
    }

    internal static Task RecordAsync(AlertLock alertLock, CovenantEvent change, CancellationToken cancellation)
    {
        alertLock.Session.Events.Append(CovenantRegister.StreamKey, change);
        return alertLock.Session.SaveChangesAsync(cancellation);
    }

    private static async Task<Answer<Covenant>> StoreNewAsync(
        Covenant covenant, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var register = await CovenantRegister.LoadAsync(alertLock.Session, AsOf.Latest, cancellation);
        if (register.All.FirstOrDefault(other => other.Covenant == covenant with { Id = other.Id }) is { } existing)
            return existing.Covenant;
        if (register.All.Count >= MaxCovenants)
            return Failure.Conflict("too-many-covenants", $"A tenant may have {MaxCovenants} covenants at most.");

        await RecordAsync(alertLock, new CovenantSaved(covenant) { By = caller.Author }, cancellation);
        return covenant;
    }

    private static async Task<Failure?> StoreChangeAsync(
        Guid id, CovenantBody body, string currency, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var register = await CovenantRegister.LoadAsync(alertLock.Session, AsOf.Latest, cancellation);
        if (register.Find(id) is not { } registered)
            return CovenantQueries.NoSuchCovenant;

        var changed = body.ApplyTo(registered.Covenant, currency);
        if (changed.Failed)
            return changed.Failure;

        // A change that changes nothing is no conflict, so that a client can repeat a request whose answer was lost.
        if (changed.Value == registered.Covenant)
            return null;
        if (ConflictOf(registered, body.Version) is { } conflict)
            return conflict;

        await RecordAsync(alertLock, new CovenantSaved(changed.Value) { By = caller.Author }, cancellation);
        return null;
    }

    private static Failure? ConflictOf(RegisteredCovenant registered, long? edited)
    {
        var last = registered.LastEdit;
        if (edited is null || edited == last.Version)
            return null;
        return Failure.Conflict(
            "covenant-save-stale",
            $"You edited version {edited}, but the covenant is at version {last.Version}, saved by {last.By.Name}. "
            + $"Nothing was changed. Get the covenant again, and make your change there.");
    }

    /// <summary>The currency that the borrower reports in. Null if the tenant has no such enterprise or group.</summary>
    private static async Task<string?> CurrencyOfAsync(
        CaseSubject borrower, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        // The borrower may have been filed a moment ago.
        await scores.CatchUpAsync(caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var isGroup = borrower.Kind == SubjectKind.Group;
        var filter = isGroup ? new EnterpriseFilter(Group: borrower.Id) : new EnterpriseFilter([borrower.Id]);
        var found = await snapshot.EnterprisesAsync(filter, cancellation);
        if (found.Count == 0)
            return null;
        return isGroup ? snapshot.Engine.HomeCurrency : found[0].Currency ?? snapshot.Engine.HomeCurrency;
    }

    private static Failure NoSuchBorrower(CaseSubject borrower) => borrower.Kind == SubjectKind.Group
        ? Failure.Invalid("group", "covenant-group-unknown", $"No enterprise is in a group named '{borrower.Id}'.")
        : Failure.Invalid("enterprise", "covenant-enterprise-unknown", $"There is no enterprise with the code '{borrower.Id}'.");
}
