using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Structure;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Structure;

public static class GetAnalysis
{
    /// <param name="against">An earlier quarter. Unless set: a year before, or failing that the latest that has figures.</param>
    /// <param name="asOf">As it was known at this instant.</param>
    public static async Task<Answer<StatementAnalysis>> HandleAsync(
        string code, Quarter period, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation, Quarter? against = null, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var state = caller.MaySee(code) ? await snapshot.StateAsync(code, cancellation) : null;
        if (state?.Ledger[period] is null)
            return await StatementQueries.NoSuchStatementAsync(code, period, asOf, caller, snapshot.Session, cancellation);

        if (against is { } earlier && !StatementAnalysis.Comparable(state.Ledger, period).Contains(earlier))
        {
            return Failure.Invalid(
                "against", "analysis-quarter-not-comparable",
                $"against must be a quarter before {period} for which this enterprise has figures.");
        }

        return StatementAnalysis.Of(snapshot.Engine, state.ForScoring(), period, against);
    }
}
