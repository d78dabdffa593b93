using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Reports.Proposals;

/// <param name="Total">The number of proposals that match, on all pages.</param>
/// <param name="Items">The oldest quarter first, and then by code.</param>
/// <param name="Next">The cursor of the next page; null on the last.</param>
public sealed record ProposalReviews(int Total, IReadOnlyList<ProposalReview> Items, string? Next);

public static class ProposalReviewQueries
{
    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<Answer<ProposalReview>> GetAsync(
        string code, Quarter period, Requires<Can.Read> access, IDocumentStore store, ScoreReader scores, TimeProvider clock,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        if (!caller.MaySee(code) || Labels.CheckCode(code) is not null)
            return ProposalCommands.NoSuchProposal(period);

        var identities = await Keys.IdentitiesOfAsync(caller, store, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var reviewer = new ProposalReviewer(snapshot, caller, identities, asOf, clock.GetUtcNow());
        if (await reviewer.ReviewAsync(code, period, cancellation) is not { } review)
            return ProposalCommands.NoSuchProposal(period);
        return review;
    }

    /// <param name="status">pending or returned. Both unless set.</param>
    /// <param name="asOf">Those that were open at this instant.</param>
    public static async Task<ProposalReviews> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, ScoreReader scores, TimeProvider clock,
        CancellationToken cancellation, string? status = null, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var skip = Math.Max(0, paging.After<int>());
        var wanted = Parameters.Choice<ProposalStatus>("status", status);
        var reviews = await SliceAsync(wanted, asOf, skip, paging.Size + 1, caller, store, scores, clock, cancellation);
        var page = paging.Of([.. reviews.Items.Index()], review => skip + review.Index + 1);
        return reviews with { Items = [.. page.Items.Select(review => review.Item)], Next = page.Next };
    }

    /// <summary>For a page that shows any stretch of the list.</summary>
    public static async Task<ProposalReviews> SliceAsync(
        ProposalStatus? status, AsOf? asOf, int skip, int limit, Requires<Can.Read> access, IDocumentStore store, ScoreReader scores,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var identities = await Keys.IdentitiesOfAsync(caller, store, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var round = await FilingRound.LoadAsync(snapshot.Session, asOf, cancellation);
        var open = await ProposalStreams.OpenAsync(snapshot.Session, round, caller.Enterprises, asOf, scoredUpTo: null, cancellation);
        var matching = open
            .Where(proposal => status is null || proposal.Status == status)
            .OrderBy(proposal => proposal.Period)
            .ThenBy(proposal => proposal.Enterprise, StringComparer.Ordinal)
            .ToList();

        var reviewer = new ProposalReviewer(snapshot, caller, identities, asOf, clock.GetUtcNow());
        var reviews = new List<ProposalReview>();
        foreach (var proposal in matching.Skip(skip).Take(limit))
        {
            if (await reviewer.ReviewAsync(proposal.Enterprise, proposal.Period, cancellation) is { } review)
                reviews.Add(review);
        }

        return new(matching.Count, reviews, Next: null);
    }
}
