using Monitoring.Analysis;
using Monitoring.Platform.Filings.Proposals;

namespace Monitoring.Platform.Alerting.Deadlines;

public enum FilingState
{
    /// <summary>No statement is expected.</summary>
    NotDue,

    /// <summary>The quarter has ended, and its deadline has not passed.</summary>
    Due,

    Overdue,

    /// <summary>A statement or a withdrawal waits for a reviewer.</summary>
    Pending,

    Returned,

    /// <summary>A statement is in force, whether or not it needed approval.</summary>
    Approved,

    Locked,
}

/// <summary>How one enterprise stands in one quarter.</summary>
/// <param name="Due">The last day on which the statement is in time. Null if there is no calendar, or none is expected.</param>
/// <param name="InForce">Whether it has a statement in force. It may have one in any of the states from pending on.</param>
/// <param name="Missing">Whether a statement is expected and none is in force, as in a quarter that was locked without it.</param>
/// <param name="Proposal">The status of its open proposal, which a locked quarter may have too.</param>
public sealed record FilingCell(Quarter Period, FilingState State, DateOnly? Due, bool InForce, bool Missing, ProposalStatus? Proposal);
