using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

public static class GetAssessment
{
    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<Answer<Assessment>> HandleAsync(
        string code, Quarter period, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        return caller.MaySee(code) && await ExplainAsync(snapshot, code, period, cancellation) is { } assessment
            ? AsSeenBy(caller, assessment)
            : await StatementQueries.NoSuchStatementAsync(code, period, asOf, caller, snapshot.Session, cancellation);
    }

    /// <summary>Explanations are never stored: they are computed from the enterprise's events and its cohort's norms.</summary>
    internal static async Task<Assessment?> ExplainAsync(Snapshot snapshot, string code, Quarter period, CancellationToken cancellation)
    {
        var state = await snapshot.StateAsync(code, cancellation);
        return state.Ledger[period] is not null
            && await snapshot.NormsAsync(new(snapshot.Engine.CohortOf(state.Sector), period), cancellation) is { } norms
            ? snapshot.Engine.Explain(state.ForScoring(), period, norms) with { PolicyVersion = snapshot.PolicyVersion }
            : null;
    }

    private static Assessment AsSeenBy(Caller caller, Assessment assessment) =>
        caller.Role.Has(Permission.ReadPeers) ? assessment : assessment.WithoutPeerValues();
}
