using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>A rule that is not idle, with the gauge that evaluates its condition.</summary>
internal sealed record ActiveRule(VersionedRule Versioned, Gauge Gauge);

/// <summary>
/// Evaluates the rules that read scores, a cohort at a time and then on the groups. It runs last, since it resolves the open alerts that
/// nothing has matched.
/// </summary>
internal sealed class RuleEvaluation(
    Snapshot snapshot, ScanScope scope, AlertSettings alertSettings, CauseFinder causes, UnmatchedAlerts unmatched, AlertWriter writer)
{
    private Engine Engine => snapshot.Engine;

    public async Task RunAsync(OverdueCheck overdue, GroupReader groups, CancellationToken cancellation)
    {
        var rules = alertSettings.ActiveRules(Engine)
            .Select(versioned => new ActiveRule(versioned, new Gauge(versioned.Rule.Condition, Engine, versioned.Rule.Margin)))
            .ToList();
        var needsRatios = rules.Exists(rule => rule.Gauge.NeedsRatios);

        await foreach (var cohort in ScoredCohort.OfAsync(snapshot, scope.Sizes, scope.Watched, needsRatios, cancellation))
            await new CohortEvaluation(snapshot, scope, cohort, causes, unmatched, writer, overdue).RunAsync(rules, cancellation);

        await new GroupEvaluation(snapshot, causes, unmatched, writer).RunAsync(rules, groups, cancellation);
        await ResolveUnmatchedAsync(cancellation);
    }

    /// <summary>Resolves the open alerts whose subject is no longer covered by their rule, or whose rule is idle or deleted.</summary>
    private async Task ResolveUnmatchedAsync(CancellationToken cancellation)
    {
        // A rule whose method has left the policy has no scores, and a missing score resolves nothing.
        var withoutScores = alertSettings.Rules
            .Select(versioned => versioned.Rule)
            .Where(rule => rule.Enabled && (rule.Condition.Fault(Engine) is not null || rule.HasLostTheRating(Engine)))
            .Select(rule => rule.Id)
            .ToHashSet();
        var unchangedRules = alertSettings.ActiveRules(Engine)
            .Where(versioned => !causes.HasNewCondition(versioned))
            .Select(versioned => versioned.Rule.Id)
            .ToHashSet();
        var withoutStatements = scope.Watched.Where(watched => watched.Periods.Count == 0).Select(watched => watched.Code).ToHashSet();

        var ended = unmatched.TakeAllAsync(
            open => !withoutScores.Contains(open.Rule), open => !withoutScores.Contains(open.Rule), cancellation);
        await foreach (var open in ended)
        {
            if (!unchangedRules.Contains(open.Rule))
                writer.Resolve(open, Ending.RuleChanged, Cause.Policy);
            else if (open.Enterprise is not null && withoutStatements.Contains(open.Enterprise))
                writer.Resolve(open, Ending.Withdrawn, Cause.Restatement);
            else
                writer.Resolve(open, Ending.NotWatched, Cause.Policy);
            await writer.CommitIfFullAsync(cancellation);
        }
    }
}
