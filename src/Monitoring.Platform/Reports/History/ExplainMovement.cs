using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.History;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.History;

public static class ExplainMovement
{
    /// <param name="fromPeriod">
    /// The quarter to compare with. Unless set: the same one if <c>since</c> is, else the statement before.
    /// </param>
    /// <param name="since">The instant to compare with; that of <c>as_of</c> unless set.</param>
    /// <param name="asOf">The instant of the later scores; now unless set.</param>
    public static async Task<Answer<Movement>> HandleAsync(
        string code, Quarter period, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation, [FromQuery(Name = "from_period")] Quarter? fromPeriod = null,
        AsOf? since = null, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var live = await scores.OpenAsync(caller.Tenant, cancellation);
        if (!caller.MaySee(code))
            return await StatementQueries.NoSuchStatementAsync(code, period, asOf, caller, live.Session, cancellation);

        var replay = scores.ReplayOf(live);
        var laterInstant = asOf ?? AsOf.After(live.Sequence);
        var earlier = await replay.AtAsync(since ?? laterInstant, cancellation);
        var later = await replay.AtAsync(laterInstant, cancellation);
        var earlierState = await earlier.StateAsync(code, cancellation);
        var laterState = await later.StateAsync(code, cancellation);
        if (laterState.Ledger[period] is null)
            return await StatementQueries.NoSuchStatementAsync(code, period, asOf, caller, live.Session, cancellation);

        var defaultPeriod = since is null ? earlierState.Ledger.Before(period)?.Period : period;
        if ((fromPeriod ?? defaultPeriod) is not { } earlierPeriod)
            return Failure.NotFound("movement-no-statement-before", $"There is no statement before {period} to compare with.");
        if (earlierState.Ledger[earlierPeriod] is null)
        {
            return Failure.NotFound(
                "movement-no-statement-then",
                $"There was no statement for {earlierPeriod} at the earlier instant, so there is nothing to compare with.");
        }

        Engine[] engines = [earlier.Engine, later.Engine];
        var before = await SituationAsync(earlier, earlierState.ForScoring(), earlierPeriod, engines, cancellation);
        var after = await SituationAsync(later, laterState.ForScoring(), period, engines, cancellation);
        return Movement.Between(before, after);
    }

    /// <summary>The policy may have redrawn the cohorts between the two instants, so this loads the peers under both engines.</summary>
    private static async Task<Situation> SituationAsync(
        PastSnapshot snapshot, Enterprise enterprise, Quarter period, Engine[] engines, CancellationToken cancellation)
    {
        bool SharesCohort(string? sector) =>
            engines.Any(engine => engine.ParseCohort(sector) == engine.CohortIdOf(enterprise));

        var peers = await snapshot.WhereAsync(SharesCohort, cancellation);
        return new Situation(enterprise, period, snapshot.Engine, peers, snapshot.PolicyVersion);
    }
}
