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
        var answer = caller.MaySee(code)
            ? await BetweenAsync(scores.ReplayOf(live), code, fromPeriod, since, period, asOf ?? AsOf.After(live.Sequence), cancellation)
            : StatementQueries.NoSuchStatement(period);
        return answer.Failure == StatementQueries.NoSuchStatement(period)
            ? await StatementQueries.NoSuchStatementAsync(code, period, asOf, caller, live.Session, cancellation)
            : answer;
    }

    internal static async Task<Answer<Movement>> BetweenAsync(
        Replay replay, string code, Quarter? fromPeriod, AsOf? since, Quarter period, AsOf asOf, CancellationToken cancellation)
    {
        var (earlier, later) = (await replay.AtAsync(since ?? asOf, cancellation), await replay.AtAsync(asOf, cancellation));
        var (was, now) = (await earlier.StateAsync(code, cancellation), await later.StateAsync(code, cancellation));
        if (now.Ledger[period] is null)
            return StatementQueries.NoSuchStatement(period);
        if ((fromPeriod ?? (since is null ? was.Ledger.Before(period)?.Period : period)) is not { } first)
            return Failure.NotFound($"There is no statement before {period} to compare with.");
        if (was.Ledger[first] is null)
            return Failure.NotFound($"There was no statement for {first} at the earlier instant, so there is nothing to compare with.");

        return Movement.Between(
            await SituationAsync(earlier, was.ForScoring(), first), await SituationAsync(later, now.ForScoring(), period));

        async Task<Situation> SituationAsync(PastSnapshot snapshot, Enterprise enterprise, Quarter quarter)
        {
            Engine[] configurations = [earlier.Engine, later.Engine];
            var others = await snapshot.WhereAsync(
                sector => configurations.Any(engine => engine.CohortOf(sector) == engine.CohortOf(enterprise.Sector)), cancellation);
            return new(enterprise, quarter, snapshot.Engine, others, snapshot.PolicyVersion);
        }
    }
}
