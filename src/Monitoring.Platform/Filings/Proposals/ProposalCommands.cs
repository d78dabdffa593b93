using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Proposals;

/// <param name="Comment">A return needs one, and the submitter is shown it.</param>
/// <param name="Version">That of the proposal as it was reviewed. Without it, the decision is on whatever is pending now.</param>
public sealed record ReviewDecision(string? Comment = null, string? Version = null);

/// <summary>Approves, returns and takes back one proposal.</summary>
public static class ProposalCommands
{
    private static readonly Failure OwnProposal = Failure.Forbidden(
        "proposal-is-own", "Nobody approves figures that they sent themselves, nor does a key that they made. Ask another reviewer.");

    private static readonly Failure ChangedSinceReview = Failure.Conflict(
        "proposal-changed", "The proposal, or the statement in force, has changed since you saw it. Nothing was done. Review it again.");

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<Receipt>> ApproveAsync(
        string code, Quarter period, ReviewDecision? decision, Requires<Can.Analyse> access, IDocumentStore store, TimeProvider clock,
        IScoringProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var identities = await Keys.IdentitiesOfAsync(caller, store, cancellation);
        var receipt = await AppendApprovalAsync(code, period, decision ?? new(), caller, identities, store, clock, cancellation);
        if (!receipt.Failed)
            await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return receipt;
    }

    public static async Task<Answer<Done>> ReturnAsync(
        string code, Quarter period, ReviewDecision decision, Requires<Can.Analyse> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (RoundComments.Tidy(decision.Comment) is not { } comment)
            return Failure.Invalid("comment", "return-needs-comment", "Write a comment that tells the submitter what to mend.");
        if (RoundComments.Fault("comment", comment) is { } fault)
            return fault;
        if (Labels.CheckCode(code) is not null)
            return NoSuchProposal(period);

        await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation);
        var proposals = await ProposalStreams.LoadAsync(writer.Session, code, cancellation);
        var reviewed = Reviewed(proposals, period, decision, writer.StateOf(code));
        if (reviewed.Failed)
            return reviewed.Failure;

        writer.AppendProposals(code, [new ProposalReturned(period, comment) { By = caller.Author }]);
        await writer.CommitAsync(cancellation);
        return Done.Value;
    }

    /// <summary>Ends a pending or returned proposal. The statement in force stays as it is.</summary>
    public static async Task<Answer<Done>> TakeBackAsync(
        string code, Quarter period, Requires<Can.File> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (!caller.MaySee(code) || Labels.CheckCode(code) is not null)
            return NoSuchProposal(period);

        await using var writer = await EnterpriseWriter.LockAsync(store, caller.Tenant, [code], cancellation);
        var proposals = await ProposalStreams.LoadAsync(writer.Session, code, cancellation);
        if (proposals[period] is null)
            return NoSuchProposal(period);

        writer.AppendProposals(code, [new ProposalTakenBack(period) { By = caller.Author }]);
        await writer.CommitAsync(cancellation);
        return Done.Value;
    }

    internal static Failure NoSuchProposal(Quarter period) =>
        Failure.NotFound("no-such-proposal", $"Nothing of that enterprise waits for approval for {period}.");

    /// <param name="identities">The caller's id, and those of whoever made its key.</param>
    internal static async Task<Answer<Receipt>> AppendApprovalAsync(
        string code, Quarter period, ReviewDecision decision, Caller caller, IReadOnlyList<string> identities, IDocumentStore store,
        TimeProvider clock, CancellationToken cancellation)
    {
        var comment = RoundComments.Tidy(decision.Comment);
        if (RoundComments.Fault("comment", comment) is { } fault)
            return fault;
        if (Labels.CheckCode(code) is not null)
            return NoSuchProposal(period);

        await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation);
        var state = writer.StateOf(code);
        var proposals = await ProposalStreams.LoadAsync(writer.Session, code, cancellation);
        if (proposals.Round.CheckUnlocked(period) is { } locked)
            return locked;

        var reviewed = Reviewed(proposals, period, decision, state);
        if (reviewed.Failed)
            return reviewed.Failure;
        if (reviewed.Value.Authors.Overlaps(identities))
            return OwnProposal;

        var tenant = await writer.Session.TenantAsync(cancellation);
        var effect = ProposalEffect.Of(reviewed.Value, state, tenant.Id, tenant.Currency, clock.GetUtcNow());
        if (effect.Outcome == Outcome.Refused)
            return Failure.Invalid(effect.Findings);

        writer.Append(code, effect.Events);
        var appended = writer.AppendProposals(code, [new ProposalApproved(period, comment) { By = caller.Author }]);
        await writer.CommitAsync(cancellation);
        return Receipt.For(effect.Outcome, appended[^1], effect.Findings) with { Labels = effect.Labels };
    }

    /// <summary>The period's pending proposal, if it is the one that the reviewer saw.</summary>
    private static Answer<Proposal> Reviewed(EnterpriseProposals proposals, Quarter period, ReviewDecision decision, EnterpriseState state)
    {
        if (proposals[period] is not { Status: ProposalStatus.Pending } proposal)
            return NoSuchProposal(period);
        if (decision.Version is { } seen && seen != proposal.VersionAgainst(state.Ledger))
            return ChangedSinceReview;
        return proposal;
    }
}
