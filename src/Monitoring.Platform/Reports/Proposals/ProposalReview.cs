using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Reports.History;

namespace Monitoring.Platform.Reports.Proposals;

/// <summary>What a reviewer needs in order to decide on a proposal. It is judged against the statements that are in force now.</summary>
/// <param name="Name">The enterprise's, as it would be.</param>
/// <param name="Outcome">What approving it would give: accepted, restated, unchanged, withdrawn or refused.</param>
/// <param name="Items">Each amount that would change.</param>
/// <param name="Labels">Each label that would change.</param>
/// <param name="Problems">Its flags and notices, or why it can no longer be approved.</param>
/// <param name="Rating">The rating with the statement in force, and with the proposal.</param>
/// <param name="RatedBefore">The quarter of the rating before. It is an earlier one if the proposal's quarter has no statement yet.</param>
/// <param name="Locked">Whether its quarter is locked, so that it cannot be approved.</param>
/// <param name="Own">Whether the caller had a hand in it, and so may not approve it.</param>
public sealed record ProposalReview(
    ProposalView Proposal, string? Name, Outcome Outcome, IReadOnlyList<ItemChange> Items, IReadOnlyList<LabelChange> Labels,
    IReadOnlyList<Finding> Problems, ScoreChange Rating, Quarter? RatedBefore, bool Locked, bool Own)
{
    /// <summary>The statement before the proposal's quarter, to compare a new statement with. Null if there is none.</summary>
    public StatementView? Previous { get; init; }
}
