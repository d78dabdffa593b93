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

/// <summary>What a rule would have raised, had each quarter been scanned in its turn, on today's scores.</summary>
/// <param name="InScope">The enterprises or cohorts that it covers.</param>
/// <param name="Subjects">Those of them that it would have alerted on.</param>
/// <param name="RaisedNow">The alerts that the next scan would raise if this were saved as a new rule.</param>
/// <param name="Items">The latest 1,000.</param>
public sealed record RuleTrial(
    int Alerts, int InScope, int Subjects, int RaisedNow, IReadOnlyList<TrialPeriod> ByPeriod, IReadOnlyList<TrialAlert> Items)
{
    private const int Shown = 1_000;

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
        var rule = answer.Value with { Enabled = true };
        if (alertSettings.WhyIdle(rule, snapshot.Engine) is { } idle)
            return Failure.Invalid("condition", idle);

        var (gauge, today) =
            (new Gauge(rule.Condition, snapshot.Engine, rule.Margin), DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime));
        var (alerts, inScope, raisedNow) = (new List<TrialAlert>(), 0, 0);
        await foreach (var cohort in ScoredCohort.AllAsync(snapshot, gauge.NeedsRatios, cancellation))
        {
            foreach (var enterprise in cohort.SubjectsOf(rule))
            {
                var (episodes, fires) = enterprise is null ? Replay(gauge.Read(cohort.Quarters))
                    : rule.Condition.Kind == ConditionKind.Overdue ? Gaps(alertSettings.Calendar!, enterprise, rule.Quarters, today)
                    : Replay(gauge.Read(cohort.Rows[enterprise.Code]));
                alerts.AddRange(episodes.Select(
                    episode => new TrialAlert(enterprise?.Code, enterprise?.Name, cohort.Id, episode.Raised, episode.Resolved)));
                (inScope, raisedNow) = (inScope + 1, raisedNow + (fires ? 1 : 0));
            }
        }

        return new RuleTrial(
            alerts.Count, inScope, alerts.DistinctBy(alert => (alert.Enterprise, alert.Cohort)).Count(), raisedNow,
            [.. alerts.CountBy(alert => alert.Raised).OrderBy(count => count.Key).Select(count => new TrialPeriod(count.Key, count.Value))],
            [.. alerts.OrderByDescending(alert => alert.Raised).Take(Shown)]);

        (IEnumerable<Episode>, bool) Replay(Readings readings) => (readings.Replay(rule.Quarters), readings.HasHeldFor(rule.Quarters));
    }

    /// <summary>Loaded history does not say when it was first filed, so only statements that never came count as overdue.</summary>
    private static (IEnumerable<Episode>, bool) Gaps(FilingCalendar calendar, EnterpriseView enterprise, int missed, DateOnly today)
    {
        var episodes = new List<Episode>();
        for (var count = 1; count <= enterprise.Periods.Count; count++)
        {
            var deadlines = calendar.After(enterprise.Code, [.. enterprise.Periods.Take(count)]).Take(missed).ToList();
            Quarter? next = count < enterprise.Periods.Count ? enterprise.Periods[count] : null;
            if (deadlines[^1].Due < today && !(next <= deadlines[^1].Period))
                episodes.Add(new(deadlines[0].Period, next));
        }

        return (episodes, episodes is [.., { Resolved: null }]);
    }
}
