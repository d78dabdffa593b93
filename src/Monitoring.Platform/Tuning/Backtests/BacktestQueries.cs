using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Backtests;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Backtests;

public static class BacktestQueries
{
    /// <summary>The rules that a tenant starts with, for a backtest that has no tenant.</summary>
    public static IReadOnlyList<RuleTest> DefaultRules => [.. Rule.Defaults.Select(rule => TestOf(rule, _ => true))];

    /// <summary>Computed on request from the events. With no failure on record, only the counts and the false alarms are known.</summary>
    /// <param name="horizonMonths">A failure counts if its last statement is at most this old.</param>
    public static async Task<Answer<Backtest>> GetAsync(
        Requires<Can.ReadPeers> access, IDocumentStore store, ScoreReader scores, CancellationToken cancellation,
        [FromQuery(Name = "horizon_months")] int horizonMonths = Observations.UsualHorizon)
    {
        var caller = access.Check();
        if (TenantEnterprises.CheckHorizon(horizonMonths) is { } fault)
            return fault;

        await scores.CatchUpAsync(caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        var population = await TenantEnterprises.LoadAsync(scores, caller.Tenant, cancellation);
        var asWatched = population.Views.ToDictionary(view => view.Code, view => view with { Peer = false, Closed = false });
        var rules = alertSettings.Rules.Select(kept => TestOf(kept.Rule, code => kept.Rule.Scope.Covers(asWatched[code]))).ToList();
        return await Task.Run(
            () => Backtest.Of(Observations.Of(population.Engine, population.Enterprises, population.Failures, horizonMonths), rules),
            cancellation);
    }

    private static RuleTest TestOf(Rule rule, Func<string, bool> covers) =>
        new(rule.Id, rule.Name, rule.Condition, rule.Quarters, rule.Margin, covers);
}
