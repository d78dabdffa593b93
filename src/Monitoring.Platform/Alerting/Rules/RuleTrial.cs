using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <param name="Enterprise">Null if the alert would be about the cohort.</param>
/// <param name="Resolved">Null if it would still be open.</param>
public sealed record TrialAlert(string? Enterprise, string? Name, string Cohort, Quarter Raised, Quarter? Resolved);

public sealed record TrialPeriod(Quarter Period, int Alerts);

/// <summary>What a rule would have raised if the quarters had been scanned one after another, on today's scores.</summary>
/// <param name="InScope">The enterprises or cohorts that it covers.</param>
/// <param name="Subjects">Those of them that it would have alerted on.</param>
/// <param name="RaisedNow">The alerts that the next scan would raise if this were saved as a new rule.</param>
/// <param name="Items">The latest 1,000.</param>
public sealed record RuleTrial(
    int Alerts, int InScope, int Subjects, int RaisedNow, IReadOnlyList<TrialPeriod> ByPeriod, IReadOnlyList<TrialAlert> Items)
{
    private const int MaxItems = 1_000;

    /// <summary>The alerts that the next scan would raise if this were saved. A subject with an open alert gets no second one.</summary>
    public int WouldRaise { get; init; }

    /// <summary>The rule's open alerts that the next scan would resolve if this were saved.</summary>
    public int WouldResolve { get; init; }

    /// <summary>The rule's open alerts that would stay open.</summary>
    public int WouldKeepOpen { get; init; }

    public static async Task<Answer<RuleTrial>> RunAsync(
        RuleBody body, Requires<Can.ReadPeers> access, IDocumentStore store, ScoreReader scores,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        await scores.CatchUpAsync(caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);

        var answer = body.ToRule(body.Id ?? "trial", alertSettings.Find(body.Id ?? ""), snapshot.Engine);
        if (answer.Failed)
            return answer.Failure;

        // The history is that of the rule when it is on, whereas the effect of saving depends on whether it is.
        var rule = answer.Value with { Enabled = true };
        if (alertSettings.WhyIdle(rule, snapshot.Engine) is { } idle)
            return Failure.Invalid("condition", idle);

        var now = clock.GetUtcNow();
        var effect = await SavingEffect.StartAsync(snapshot.Session, answer.Value, alertSettings, now, cancellation);
        var today = DateOnly.FromDateTime(now.UtcDateTime);
        var trial = await ReplayAsync(rule, snapshot, alertSettings.Calendar, today, effect, cancellation);
        return trial with { WouldRaise = effect.Raised, WouldResolve = effect.Resolved, WouldKeepOpen = effect.KeptOpen };
    }

    private static async Task<RuleTrial> ReplayAsync(
        Rule rule, Snapshot snapshot, FilingCalendar? calendar, DateOnly today, SavingEffect effect, CancellationToken cancellation)
    {
        var gauge = new Gauge(rule.Condition, snapshot.Engine, rule.Margin);
        var alerts = new List<TrialAlert>();
        var inScope = 0;
        var raisedNow = 0;
        await foreach (var cohort in ScoredCohort.AllAsync(snapshot, gauge.NeedsRatios, cancellation))
        {
            foreach (var enterprise in cohort.SubjectsOf(rule))
            {
                var history = rule.Condition.Kind == ConditionKind.Overdue
                    ? ReplayDeadlines(rule, calendar!, enterprise!, today)
                    : ReplayScores(rule, gauge, cohort, enterprise);
                foreach (var episode in history.Episodes)
                    alerts.Add(new(enterprise?.Code, enterprise?.Name, cohort.Id.Text, episode.Raised, episode.Resolved));

                effect.Add(gauge, cohort, enterprise);
                inScope++;
                if (history.HoldsNow)
                    raisedNow++;
            }
        }

        return Summarise(alerts, inScope, raisedNow);
    }

    private static SubjectHistory ReplayScores(Rule rule, Gauge gauge, ScoredCohort cohort, EnterpriseView? enterprise)
    {
        var readings = cohort.Read(gauge, enterprise);
        return new(readings.Replay(rule.Quarters), readings.HasHeldFor(rule.Quarters));
    }

    /// <summary>Imported history does not say when it was first filed, so only statements that never came count as overdue.</summary>
    private static SubjectHistory ReplayDeadlines(Rule rule, FilingCalendar calendar, EnterpriseView enterprise, DateOnly today)
    {
        var periods = enterprise.Periods;
        var episodes = new List<Episode>();
        for (var filed = 1; filed <= periods.Count; filed++)
        {
            var deadlines = calendar.After(enterprise.Code, [.. periods.Take(filed)]).Take(rule.Quarters).ToList();
            Quarter? nextFiled = filed < periods.Count ? periods[filed] : null;
            var metADeadline = nextFiled <= deadlines[^1].Period;
            if (deadlines[^1].Due < today && !metADeadline)
                episodes.Add(new(deadlines[0].Period, nextFiled));
        }

        return new(episodes, HoldsNow: episodes is [.., { Resolved: null }]);
    }

    private static RuleTrial Summarise(List<TrialAlert> alerts, int inScope, int raisedNow)
    {
        var subjects = alerts.DistinctBy(alert => (alert.Enterprise, alert.Cohort)).Count();
        var byPeriod = alerts
            .CountBy(alert => alert.Raised)
            .OrderBy(count => count.Key)
            .Select(count => new TrialPeriod(count.Key, count.Value));
        var latest = alerts.OrderByDescending(alert => alert.Raised).Take(MaxItems);
        return new(alerts.Count, inScope, subjects, raisedNow, [.. byPeriod], [.. latest]);
    }

    private sealed record SubjectHistory(IEnumerable<Episode> Episodes, bool HoldsNow);
}
