using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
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
        var assessment = caller.MaySee(code) ? await ExplainAsync(snapshot, code, period, cancellation) : null;
        if (assessment is null)
            return await StatementQueries.NoSuchStatementAsync(code, period, asOf, caller, snapshot.Session, cancellation);
        return caller.Role.Has(Permission.ReadPeers) ? assessment : assessment.WithoutPeerValues();
    }

    /// <summary>Explanations are never stored: they are computed from the enterprise's events and its cohort's norms.</summary>
    /// <returns>Null if the enterprise has no scored statement for that quarter.</returns>
    internal static async Task<Assessment?> ExplainAsync(
        Snapshot snapshot, string code, Quarter period, CancellationToken cancellation)
    {
        var state = await snapshot.StateAsync(code, cancellation);
        if (state.Ledger[period] is null)
            return null;

        var enterprise = state.ForScoring();
        var key = new CohortKey(snapshot.Engine.CohortIdOf(enterprise), period);
        if (await snapshot.NormsAsync(key, cancellation) is not { } norms)
            return null;
        return snapshot.Engine.Explain(enterprise, period, norms) with { PolicyVersion = snapshot.PolicyVersion };
    }
}
