using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Statements;

/// <param name="RecordedAt">When these figures came into force, went out of it, or were sent for approval.</param>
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

        activity.NoteFiling(caller.Tenant);
        await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation);
        var state = writer.StateOf(code);
        var proposals = await ProposalStreams.LoadAsync(writer.Session, code, cancellation);
        if (proposals.Round.CheckUnlocked(period) is { } locked)
            return locked;

        // A submitter's form starts from its open proposal, and everyone else's from the statement in force.
        var own = caller.Role.Has(Permission.Analyse) ? null : proposals[period];
        var edited = own?.Statement ?? state.Ledger[period];
        var editedSource = own?.Statement is null ? state.Sources.GetValueOrDefault(period) : own.Source;
        if (correction is not null)
            filing = correction.Complete(filing.Value, edited, editedSource);
        if (filing.Failed)
            return filing.Failure;

        var tenant = await writer.Session.TenantAsync(cancellation);
        var decider = new FilingDecider(caller, tenant.Currency, clock.GetUtcNow());
        var decided = new ProposalDecider(decider, state, proposals).Decide([filing.Value]);
        var decision = decided.Decisions[0];
        if (decision.Outcome == Outcome.Refused)
            return Failure.Invalid(decision.Findings);

        var appended = writer.Append(code, decided.Events);
        var proposed = writer.AppendProposals(code, decided.ProposalEvents);
        if (decided.Repeat is { } repeat)
            Repeats.Add(writer.Session, [repeat]);
        await writer.CommitAsync(cancellation);

        // A statement that changes nothing gets the time of the event that first brought its figures.
        var source = decision.Outcome switch
        {
            Outcome.Pending => proposed.Count > 0 ? proposed[^1] : proposals[period]!.Source,
            _ => appended.Count > 0 ? appended[^1] : state.Sources[period],
        };
        var notices = correction is null ? [] : Correction.NoticesOf(edited, decision.Statement);
        return Receipt.For(decision.Outcome, source, [.. decision.Findings, .. notices]) with { Labels = decided.Labels };
    }

    private static async Task<Answer<Receipt>> AppendWithdrawalAsync(
        string code, Quarter period, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation);
        var state = writer.StateOf(code);
        var proposals = await ProposalStreams.LoadAsync(writer.Session, code, cancellation);
        if (proposals.Round.CheckUnlocked(period) is { } locked)
            return locked;

        if (state.Ledger[period] is null)
        {
            // To a submitter, the statement that it has sent is the one to withdraw, though it never came into force.
            if (proposals[period] is null || caller.Role.Has(Permission.Analyse))
                return StatementQueries.NoSuchStatement(period);

            var takenBack = new ProposalTakenBack(period) { By = caller.Author };
            return await CommitAloneAsync(writer, code, takenBack, Outcome.Withdrawn, cancellation);
        }

        if (proposals.Round.NeedsApproval(caller))
        {
            var proposed = new WithdrawalProposed(period) { By = caller.Author };
            return await CommitAloneAsync(writer, code, proposed, Outcome.Pending, cancellation);
        }

        var effect = ProposalEffect.OfWithdrawal(period, state, caller);
        var ended = new List<ProposalEvent>();
        var superseded = proposals.Supersede(period, caller.Author, import: null, ended);
        var appended = writer.Append(code, effect.Events);
        writer.AppendProposals(code, ended);
        await writer.CommitAsync(cancellation);

        var notices = superseded is null ? effect.Findings : [.. effect.Findings, superseded];
        return Receipt.For(Outcome.Withdrawn, appended[^1], notices) with { Labels = effect.Labels };
    }

    private static async Task<Receipt> CommitAloneAsync(
        EnterpriseWriter writer, string code, ProposalEvent change, Outcome outcome, CancellationToken cancellation)
    {
        var appended = writer.AppendProposals(code, [change]);
        await writer.CommitAsync(cancellation);
        return Receipt.For(outcome, appended[^1], problems: []);
    }
}
