using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;

namespace Monitoring.Platform.Alerting.Reminders;

internal enum NoticeKind
{
    /// <summary>To a submitter: a statement is due or overdue.</summary>
    Reminder,

    /// <summary>To a submitter: a reviewer has returned a proposal.</summary>
    Returned,

    /// <summary>To a reviewer: a proposal waits.</summary>
    Pending,
}

/// <summary>One thing that a person is to be told by e-mail.</summary>
/// <param name="Key">It is stored once the person has been told, so that nobody is told the same thing twice.</param>
/// <param name="Proposal">Null for a reminder.</param>
internal sealed record FilingNotice(NoticeKind Kind, string Key, EnterpriseView Enterprise, FilingCell Cell, ProposalSummary? Proposal);
