using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Reports.History;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Proposals;

/// <summary>Makes the reviews of proposals for one caller, on one snapshot.</summary>
/// <param name="identities">The caller's id, and those of whoever made its key.</param>
internal sealed class ProposalReviewer(Snapshot snapshot, Caller caller, IReadOnlyList<string> identities, AsOf? asOf, DateTimeOffset now)
{
    /// <returns>Null if the period has no open proposal.</returns>
    public async Task<ProposalReview?> ReviewAsync(string code, Quarter period, CancellationToken cancellation)
    {
        var proposals = await ProposalStreams.LoadAsync(snapshot.Session, code, cancellation, asOf);
        if (proposals[period] is not { } proposal)
            return null;

        // An approval is judged on the latest events, so the review must not stop at those that scores reflect.
        var streams = await EnterpriseStreams.EventsAsync(snapshot.Session, [code], cancellation);
        var state = EnterpriseStreams.Fold(code, (asOf ?? AsOf.Latest).Known(streams[code]));
        var effect = ProposalEffect.Of(proposal, state, caller.Tenant, snapshot.Engine.HomeCurrency, now);
        var proposed = effect.Outcome == Outcome.Refused ? proposal.Statement : effect.Ledger[period];

        var previous = state.Ledger.Before(period);
        var ratedBefore = (state.Ledger[period] ?? previous)?.Period;
        var before = RatingOf(state, state.Ledger, ratedBefore);
        var after = RatingOf(state, effect.Ledger, effect.Outcome == Outcome.Refused ? null : period);

        return new(
            ProposalView.Of(proposal, state), state.Description.Name ?? effect.Ledger.Name ?? state.Name, effect.Outcome,
            [.. HistoryEntry.ItemChanges(state.Ledger[period], proposed)], effect.Labels, effect.Findings,
            new ScoreChange(before, after, after.Score - before.Score), ratedBefore, proposals.Round.IsLocked(period),
            proposal.Authors.Overlaps(identities))
        {
            Previous = previous is null ? null : StatementView.Of(previous, state.Sources[previous.Period]),
        };
    }

    /// <summary>The rating rests on no peers, so the enterprise is scored as a cohort of its own.</summary>
    private Mark RatingOf(EnterpriseState state, Ledger ledger, Quarter? period)
    {
        if (period is not { } rated || ledger[rated] is null)
            return Mark.Of(result: null);

        var engine = snapshot.Engine;
        var enterprise = new Enterprise(state.Code, ledger) { Sector = state.Description.Sector, Exposure = state.Description.Exposure };
        var member = engine.Prepare(enterprise, rated);
        var assessment = engine.Explain(enterprise, rated, engine.Calibrate(member.Key, [member]));
        return Mark.Of(assessment.WithoutPeerMethods().Methods.GetValueOrDefault(Analysis.Ratings.Rating.MethodId));
    }
}
