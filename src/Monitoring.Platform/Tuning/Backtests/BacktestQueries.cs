using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Backtests;

public static class BacktestQueries
{
    /// <summary>The rules that a tenant starts with, for a backtest that has no tenant.</summary>
    public static IReadOnlyList<RuleTest> DefaultRulesFor(Engine engine) =>
        [.. DefaultRules.All.Where(rule => IsTested(rule, engine)).Select(rule => TestOf(rule, _ => true))];

    /// <summary>Computed on request from the events. With no failure on record, only the counts and the false alarms are known.</summary>
    /// <param name="horizonMonths">A failure counts if its last statement is at most this old.</param>
    public static async Task<Answer<Backtest>> GetAsync(
        Requires<Can.ReadPeers> access, IDocumentStore store, ScoreReader scores, CancellationToken cancellation,
        [FromQuery(Name = "horizon_months")] int horizonMonths = Observations.UsualHorizon)
    {
        var caller = access.Check();
        if (TenantObservations.CheckHorizon(horizonMonths) is { } fault)
            return fault;

        await scores.CatchUpAsync(caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        var scenarios = await LoadScenariosAsync(store, caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);

        // A rule's scope leaves out peer-only and closed enterprises, but most that failed are closed. So all count as watched here.
        Dictionary<string, EnterpriseView> asWatched = [];
        var rules = alertSettings.Rules
            .Select(saved => saved.Rule)
            .Where(rule => IsTested(rule, snapshot.Engine))
            .Select(rule => TestOf(rule, code => rule.Scope.Covers(asWatched[code])))
            .Select(test => test with { Scenario = scenarios.Find(test.Condition.ScenarioId())?.Scenario })
            .ToList();

        var tally = new BacktestTally(snapshot.Engine, rules);
        var counts = await TenantObservations.ReadAsync(snapshot, snapshot.Engine, horizonMonths, Add, cancellation);
        return tally.Result(counts, horizonMonths, HeavyWork.UsableThreads, cancellation);

        void Add(Observations part, IEnumerable<EnterpriseView> enterprises)
        {
            asWatched = enterprises.ToDictionary(view => view.Code, view => view with { Peer = false, Closed = false });
            tally.Add(part, cancellation);
        }
    }

    /// <summary>A backtest asks whether an enterprise's failure was foreseen, so it leaves out covenants, groups and cells.</summary>
    private static bool IsTested(Rule rule, Engine engine) =>
        !rule.HasLostTheRating(engine)
        && (rule.ReadsScores || rule.Condition.Kind == ConditionKind.FundingGap)
        && rule.Subjects != RuleSubjects.Groups;

    private static async Task<SavedScenarios> LoadScenariosAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return await SavedScenarios.LoadAsync(session, instant: null, cancellation);
    }

    private static RuleTest TestOf(Rule rule, Func<string, bool> covers) =>
        new(rule.Id, rule.Name, rule.Condition, rule.Quarters, rule.Margin, covers);
}
