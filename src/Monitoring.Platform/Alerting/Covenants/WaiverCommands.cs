using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Covenants;

/// <param name="From">The first quarter whose breach is waived, such as 2024Q4.</param>
/// <param name="To">The last such quarter: the first, unless set.</param>
/// <param name="Reason">Why, or on what terms, the lender agreed.</param>
public sealed record WaiverBody(string? From = null, string? To = null, string? Reason = null);

public static class WaiverCommands
{
    private const int MaxWaivers = 200;

    /// <summary>A repeat of a waiver that is in force gives that waiver, and stores nothing.</summary>
    public static async Task<Answer<Waiver>> GrantAsync(
        Guid id, WaiverBody body, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        if (await FindAsync(alertLock, id, cancellation) is not { } registered)
            return CovenantQueries.NoSuchCovenant;

        var decided = Decide(registered.Covenant, body, caller);
        if (decided.Failed)
            return decided.Failure;

        var granted = decided.Value;
        if (registered.Waivers.Find(waiver => Repeats(granted, waiver)) is { } existing)
            return existing;
        if (registered.Waivers.Count >= MaxWaivers)
            return Failure.Conflict("too-many-waivers", $"A covenant may have {MaxWaivers} waivers at most.");

        // It is read back, because its time is that of its event.
        await CovenantCommands.RecordAsync(alertLock, granted, cancellation);
        var stored = await FindAsync(alertLock, id, cancellation);
        return stored!.Waivers[^1];
    }

    public static async Task<Answer<Done>> WithdrawAsync(
        Guid id, Guid waiver, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        if (await FindAsync(alertLock, id, cancellation) is not { } registered)
            return CovenantQueries.NoSuchCovenant;
        if (!registered.WaiverChanges.Exists(change => change.Waiver.Id == waiver))
            return Failure.NotFound("waiver-not-found", "There is no such waiver.");

        if (registered.Waivers.Exists(inForce => inForce.Id == waiver))
            await CovenantCommands.RecordAsync(alertLock, new WaiverWithdrawn(id, waiver) { By = caller.Author }, cancellation);
        return Done.Value;
    }

    private static Answer<WaiverGranted> Decide(Covenant covenant, WaiverBody body, Caller caller)
    {
        if ((CovenantBody.CheckQuarter("from", body.From) ?? CovenantBody.CheckQuarter("to", body.To)) is { } badQuarter)
            return badQuarter;
        if (!Quarter.TryParse(body.From, out var from))
            return Failure.Invalid("from", "waiver-from-missing", "from must be given: the first quarter whose breach is waived.");

        var to = Quarter.TryParse(body.To, out var last) ? last : from;
        if (to < from)
            return Failure.Invalid("to", "waiver-ends-before-start", $"to must not be before the waiver's first quarter, {from}.");
        if (!Enumerable.Range(0, to - from + 1).Any(offset => covenant.Terms.IsTestedIn(from + offset)))
        {
            return Failure.Invalid(
                "from", "waiver-covers-no-test", "The covenant is not tested in these quarters, so nothing would be waived.");
        }

        if (Labels.Tidy(body.Reason) is not { Length: <= Labels.MaxLength } reason)
        {
            return Failure.Invalid(
                "reason", "waiver-reason-invalid", $"reason must say why it is waived, in at most {Labels.MaxLength} characters.");
        }

        return new WaiverGranted(covenant.Id, Guid.CreateVersion7(), from, to, reason) { By = caller.Author };
    }

    private static bool Repeats(WaiverGranted granted, Waiver waiver) =>
        granted.From == waiver.From && granted.To == waiver.To && granted.Reason == waiver.Reason;

    private static async Task<RegisteredCovenant?> FindAsync(AlertLock alertLock, Guid id, CancellationToken cancellation)
    {
        var register = await CovenantRegister.LoadAsync(alertLock.Session, AsOf.Latest, cancellation);
        return register.Find(id);
    }
}
