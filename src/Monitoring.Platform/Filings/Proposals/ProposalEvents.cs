using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Proposals;

/// <summary>
/// An event of the stream that holds one enterprise's proposals. That stream is apart from the enterprise's own, so nothing that
/// scores or lists enterprises can take a proposal for a fact.
/// </summary>
public abstract record ProposalEvent(Quarter Period) : Recorded;

/// <summary>The whole statement that would be in force. It replaces any earlier proposal for its period.</summary>
/// <param name="Unit">The unit that it was filed in, on which the tolerance of its checks depends.</param>
public sealed record StatementProposed(Quarter Period, StoredStatement Statement, decimal Unit = 1) : ProposalEvent(Period);

public sealed record WithdrawalProposed(Quarter Period) : ProposalEvent(Period);

/// <summary>It commits together with the enterprise's event that puts the proposal in force.</summary>
public sealed record ProposalApproved(Quarter Period, string? Comment) : ProposalEvent(Period);

public sealed record ProposalReturned(Quarter Period, string Comment) : ProposalEvent(Period);

public sealed record ProposalTakenBack(Quarter Period) : ProposalEvent(Period);

/// <summary>Someone who needs no approval changed the period's statement.</summary>
public sealed record ProposalSuperseded(Quarter Period) : ProposalEvent(Period);

internal static class ProposalEventNames
{
    public const string StatementProposed = "statement_proposed";
    public const string WithdrawalProposed = "withdrawal_proposed";
    public const string Approved = "proposal_approved";
    public const string Returned = "proposal_returned";
    public const string TakenBack = "proposal_taken_back";
    public const string Superseded = "proposal_superseded";
}
