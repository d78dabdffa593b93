using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Proposals;

/// <param name="Comment">What the submitter should mend.</param>
public sealed record ProposalReturn(Author By, DateTimeOffset At, string Comment);

/// <summary>A submitter's statement or withdrawal that is pending, or that was returned.</summary>
/// <param name="Version">Send it with the decision, which is then refused if the proposal or the statement in force has changed.</param>
/// <param name="Statement">The statement as it would be in force. Null for a withdrawal.</param>
public sealed record ProposalView(
    string Enterprise, Quarter Period, ProposalStatus Status, string Version, Author By, DateTimeOffset ProposedAt, Guid? Import,
    StatementView? Statement, ProposalReturn? Returned)
{
    internal static ProposalView Of(Proposal proposal, EnterpriseState state)
    {
        var statement = proposal.Statement is { } proposed ? StatementView.Of(proposed, proposal.Source) : null;
        var returned = proposal.Return is { Data: ProposalReturned by } recorded
            ? new ProposalReturn(by.By, AsOf.Of(recorded).Time, by.Comment)
            : null;
        return new(
            state.Code, proposal.Period, proposal.Status, proposal.VersionAgainst(state.Ledger), proposal.Proposed.By,
            AsOf.Of(proposal.Source).Time, proposal.Proposed.Import, statement, returned);
    }
}
