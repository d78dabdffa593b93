using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Reports.Proposals;
using Monitoring.Web.Text;

namespace Monitoring.Web.Filings;

/// <summary>The words of the filing round, for its pages and its export alike.</summary>
internal static class FilingText
{
    /// <param name="hasApproval">Without approval, a statement in force was only filed.</param>
    public static string Name(FilingState state, bool hasApproval) => state switch
    {
        FilingState.Due => T("Due|filing"),
        FilingState.Overdue => T("Overdue|filing"),
        FilingState.Pending => T("Pending"),
        FilingState.Returned => T("Returned"),
        FilingState.Approved when hasApproval => T("Approved"),
        FilingState.Approved => T("Filed|filing"),
        FilingState.Locked => T("Locked"),
        _ => T("Not due"),
    };

    public static Level? LevelOf(FilingCell cell) => cell.State switch
    {
        FilingState.Overdue or FilingState.Returned => Level.Crisis,
        FilingState.Due or FilingState.Pending => Level.Watch,
        FilingState.Approved => Level.Ok,
        _ => null,
    };

    /// <summary>What the state leaves unsaid. Null if there is nothing.</summary>
    public static string? Note(FilingCell cell) => cell switch
    {
        { State: FilingState.Due, Due: { } due } => T("by {0}", Show.Day(due)),
        { State: FilingState.Overdue, Due: { } due } => T("was due {0}", Show.Day(due)),
        { State: FilingState.Locked, Proposal: ProposalStatus.Pending } => T("a proposal still waits"),
        { State: FilingState.Locked, Missing: true } => T("no statement"),
        { State: FilingState.Pending or FilingState.Returned, InForce: true } => T("the earlier one counts"),
        _ => null,
    };

    public static string KindOf(ProposalReview review) => review.Outcome switch
    {
        _ when review.Proposal.Statement is null => T("Withdrawal"),
        Outcome.Refused => T("Can no longer be approved"),
        Outcome.Accepted => T("New statement"),
        Outcome.Restated => T("Restatement"),
        _ => T("The same figures"),
    };
}
