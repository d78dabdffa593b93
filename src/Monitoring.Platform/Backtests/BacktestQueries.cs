using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Backtests;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Scoring;

namespace Monitoring.Platform.Backtests;

public static class BacktestQueries
{
    /// <summary>Computed on request from the events. With no failure on record, only the counts and the false alarms are known.</summary>
    /// <param name="horizonMonths">A failure counts if its last statement is at most this old.</param>
    public static async Task<Answer<Backtest>> GetAsync(
        Caller caller, ScoreReader scores, CancellationToken cancellation,
        [FromQuery(Name = "horizon_months")] int horizonMonths = Observations.UsualHorizon)
    {
        if (Population.CheckHorizon(horizonMonths) is { } fault)
            return fault;
        var population = await Population.LoadAsync(scores, caller.Tenant, cancellation);
        return await Task.Run(
            () => Backtest.Of(Observations.Of(population.Engine, population.Enterprises, population.Failures, horizonMonths)), cancellation);
    }
}
