using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Statements;

/// <param name="RecordedAt">When these figures came into force, or went out of it.</param>
/// <param name="Problems">What looks wrong, though the statement was taken.</param>
public sealed record Receipt(Outcome Outcome, DateTimeOffset RecordedAt, IReadOnlyList<Finding> Problems)
{
    /// <summary>The labels that changed, which the outcome does not tell. Each is also a notice among the problems.</summary>
    public IReadOnlyList<LabelChange> Labels { get; init; } = [];

    internal static Receipt For(Outcome outcome, IEvent recorded, IReadOnlyList<Finding> problems) =>
        new(outcome, AsOf.Of(recorded).Time, problems);
}

/// <summary>Files and withdraws one statement at a time. Files of many statements go through <see cref="StartImport"/>.</summary>
public static class StatementCommands
{
    private static readonly Failure NotListed = new(StatusCodes.Status403Forbidden, EnterpriseFailures.NotListedMessage);

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<Receipt>> SubmitAsync(
        string code, Quarter period, StatementBody body, Requires<Can.File> access, IDocumentStore store,
        TimeProvider clock, FilingActivity activity, IScoringProgress progress, CancellationToken cancellation,
        bool wait = false)
    {
        var caller = access.Check();
        var receipt = await FileAsync(code, period, body, correction: null, caller, store, clock, activity, cancellation);
        if (!receipt.Failed)
            await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return receipt;
    }

    /// <summary>
    /// Files what a person made of the statement in force, or of an empty form. Unlike a submission, it keeps what a body cannot
    /// hold, such as the comparatives. It answers when scores reflect it.
    /// </summary>
    public static async Task<Answer<Receipt>> CorrectAsync(
        string code, Quarter period, StatementBody body, Correction correction, Requires<Can.File> access, IDocumentStore store,
        TimeProvider clock, FilingActivity activity, IScoringProgress progress, CancellationToken cancellation)
    {
        var caller = access.Check();
        var receipt = await FileAsync(code, period, body, correction, caller, store, clock, activity, cancellation);
        if (!receipt.Failed)
            await progress.WaitIfAsync(true, caller.Tenant, cancellation);
        return receipt;
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<Receipt>> WithdrawAsync(
        string code, Quarter period, Requires<Can.File> access, IDocumentStore store, IScoringProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (!caller.MaySee(code))
            return NotListed;

        var receipt = await AppendWithdrawalAsync(code, period, caller, store, cancellation);
        if (!receipt.Failed)
            await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return receipt;
    }

    private static async Task<Answer<Receipt>> FileAsync(
        string code, Quarter period, StatementBody body, Correction? correction, Caller caller, IDocumentStore store,
        TimeProvider clock, FilingActivity activity, CancellationToken cancellation)
    {
        if (!caller.MaySee(code))
            return NotListed;

        var filing = body.ToFiling(code, period);
        if (filing.Failed)
            return filing.Failure;

        activity.NoteFiling();
        await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation);
        var state = writer.StateOf(code);
        if (correction is not null)
            filing = correction.Complete(filing.Value, state);
        if (filing.Failed)
            return filing.Failure;

        var tenant = await writer.Session.TenantAsync(cancellation);
        var decider = new FilingDecider(caller, tenant.Currency, clock.GetUtcNow());
        var decided = decider.Decide(state, [filing.Value]);
        var decision = decided.Decisions[0];
        if (decision.Outcome == Outcome.Refused)
            return Failure.Invalid(decision.Findings);

        var appended = writer.Append(code, decided.Events);
        if (decided.Repeat is { } repeat)
            Repeats.Add(writer.Session, [repeat]);
        await writer.CommitAsync(cancellation);

        // A statement that changes nothing gets the time of the event that first brought its figures.
        var source = appended.Count > 0 ? appended[^1] : state.Sources[period];
        var notices = correction is null ? [] : Correction.NoticesOf(state.Ledger[period], decision.Statement);
        return Receipt.For(decision.Outcome, source, [.. decision.Findings, .. notices]) with { Labels = decided.Labels };
    }

    private static async Task<Answer<Receipt>> AppendWithdrawalAsync(
        string code, Quarter period, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation);
        var state = writer.StateOf(code);
        if (state.Ledger[period] is null)
            return StatementQueries.NoSuchStatement(period);

        var withdrawal = new StatementWithdrawn(period) { By = caller.Author };
        var remaining = state.Ledger.Without(period);
        var guard = new SectorGuard(caller, state);
        var handover = guard.AfterWithdrawals(remaining);

        var appended = writer.Append(code, handover is null ? [withdrawal] : [withdrawal, handover]);
        await writer.CommitAsync(cancellation);

        var after = appended.Aggregate(state, (before, recorded) => before.Apply(recorded));
        var labels = LabelChanges.Between(state, after.Ledger, after.Description);
        var notices = labels.Select(LabelChanges.NoticeOf).ToList();
        if (guard.HasIntervened)
            notices.Insert(0, guard.Notice);
        return Receipt.For(Outcome.Withdrawn, appended[^1], notices) with { Labels = labels };
    }
}
