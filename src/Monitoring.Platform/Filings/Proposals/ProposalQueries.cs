using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Filings.Proposals;

/// <summary>How the filing round stands for one enterprise and one caller.</summary>
/// <param name="NeedsApproval">Whether what the caller files will wait.</param>
public sealed record EnterpriseRound(bool NeedsApproval, IReadOnlySet<Quarter> LockedPeriods, IReadOnlyList<ProposalView> Proposals);

/// <param name="Version">It grows with every event of the round and of its proposals.</param>
/// <param name="Waiting">For a reviewer, the pending proposals. For a submitter, those of its enterprises that were returned.</param>
public sealed record RoundActivity(long Version, int Waiting);

/// <summary>What pages ask about proposals. These read only events, so they never wait for the projection.</summary>
public static class ProposalQueries
{
    /// <param name="code">Null gives only what holds for every enterprise.</param>
    public static async Task<EnterpriseRound> OfEnterpriseAsync(
        string? code, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var round = await FilingRound.LoadAsync(session, cancellation);
        var general = new EnterpriseRound(round.NeedsApproval(caller), round.LockedPeriods, Proposals: []);
        if (code is null || !round.MayHaveProposals || !caller.MaySee(code) || Labels.CheckCode(code) is not null)
            return general;

        var proposals = await ProposalStreams.LoadAsync(session, code, cancellation);
        var state = await EnterpriseStreams.LoadAsync(session, code, cancellation);
        return general with { Proposals = [.. proposals.Open.Select(proposal => ProposalView.Of(proposal, state))] };
    }

    public static async Task<RoundActivity> ActivityAsync(Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var round = await FilingRound.LoadAsync(session, cancellation);
        var version = await ProposalStreams.VersionAsync(session, round, cancellation);
        if (!caller.Role.Has(Permission.File))
            return new(version, Waiting: 0);

        var wanted = caller.Role.Has(Permission.Analyse) ? ProposalStatus.Pending : ProposalStatus.Returned;
        var open = await ProposalStreams.OpenAsync(session, round, caller.Enterprises, asOf: null, scoredUpTo: null, cancellation);
        return new(version, open.Count(proposal => proposal.Status == wanted && !round.IsLocked(proposal.Period)));
    }
}
