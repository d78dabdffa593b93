using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>A rule that is not idle, with the gauge that evaluates its condition.</summary>
internal sealed record ActiveRule(VersionedRule Versioned, Gauge Gauge);

/// <summary>
/// Evaluates every rule for every watched subject, on one snapshot of a tenant's scores. It takes a cohort at a time, in two steps.
/// The scores alone show the few subjects whose alert may change. Only for those are the events loaded, to find cause and evidence.
/// It runs last, since it resolves the open alerts that nothing has matched.
/// </summary>
internal sealed class RuleEvaluation(
    Snapshot snapshot, AlertSettings alertSettings, CauseFinder causes, UnmatchedAlerts unmatched, AlertWriter writer, OverdueCheck overdue)
{
    private const int CandidatesPerQuery = 1_000;

    /// <summary>The codes of the watched enterprises that have no statement left.</summary>
    private readonly HashSet<string> withoutStatements = [];

    private Engine Engine => snapshot.Engine;

    public async Task RunAsync(GroupReader groups, CancellationToken cancellation)
    {
        var rules = alertSettings.ActiveRules(Engine)
            .Select(versioned => new ActiveRule(versioned, new Gauge(versioned.Rule.Condition, Engine, versioned.Rule.Margin)))
            .ToList();
        var needsRatios = rules.Exists(rule => rule.Gauge.NeedsRatios);

        var watchedGroups = new HashSet<string>();
        await foreach (var cohort in ScoredCohort.AllAsync(snapshot, needsRatios, cancellation))
        {
            watchedGroups.UnionWith(cohort.Groups);
            foreach (var enterprise in cohort.Watched.Where(enterprise => enterprise.Periods.Count == 0))
                withoutStatements.Add(enterprise.Code);

            var candidates = await FindCandidatesAsync(rules, cohort, cancellation);
            foreach (var chunk in candidates.Chunk(CandidatesPerQuery))
                await RecordChangesAsync(cohort, chunk, cancellation);
        }

        await new GroupEvaluation(snapshot, causes, unmatched, writer).RunAsync(rules, groups, watchedGroups, cancellation);
        await ResolveUnmatchedAsync(cancellation);
    }

    private async Task<List<Candidate>> FindCandidatesAsync(List<ActiveRule> rules, ScoredCohort cohort, CancellationToken cancellation)
    {
        var candidates = new List<Candidate>();
        foreach (var active in rules)
        {
            var rule = active.Versioned.Rule;
            foreach (var enterprise in cohort.SubjectsOf(rule))
            {
                var open = unmatched.Take(rule, Alert.KeyOf(rule.Id, enterprise?.Code, cohort.Id));
                if (rule.Condition.Kind == ConditionKind.Overdue)
                    overdue.Check(rule, enterprise!, open);
                else if (Evaluate(active, cohort, enterprise, open) is { } candidate)
                    candidates.Add(candidate);
                await writer.CommitIfFullAsync(cancellation);
            }
        }

        return candidates;
    }

    /// <summary>Gives a candidate if an alert must be raised or may change. Resolves one whose statements were withdrawn.</summary>
    private Candidate? Evaluate(ActiveRule active, ScoredCohort cohort, EnterpriseView? enterprise, Alert? open)
    {
        var readings = cohort.Read(active.Gauge, enterprise, open);
        if (open is null)
            return readings.HasHeldFor(active.Versioned.Rule.Quarters) ? new(active, enterprise, Open: null, readings) : null;

        var conditionChanged = causes.HasNewCondition(active.Versioned);
        if (!conditionChanged && AlertTransitions.HasLostItsStatements(open, readings.Latest, cohort.PeriodsOf(enterprise)))
        {
            writer.Resolve(open, Ending.Withdrawn, Cause.Restatement);
            return null;
        }

        var rule = active.Versioned.Rule;
        ScoreRow? latest = enterprise is null ? null : cohort.Rows[enterprise.Code][^1];
        var worse = WorseningCheck.Find(open, rule, readings.Latest, latest, Engine);
        var mayChange = worse is not null || AlertTransitions.MayChange(open, readings.Latest, conditionChanged);
        if (!mayChange)
            RecordNewValue(open, rule, readings.Latest);
        return mayChange ? new(active, enterprise, open, readings, worse) : null;
    }

    /// <summary>A move by peers alone is not recorded, or each statement would add an event to every open alert of its cohort.</summary>
    private void RecordNewValue(Alert open, Rule rule, Reading reading)
    {
        if (open.Enterprise is { } code && causes.HasChanged(code) && AlertTransitions.HasNewValue(open, rule, reading))
            writer.Hold(open, reading);
    }

    private async Task RecordChangesAsync(ScoredCohort cohort, Candidate[] candidates, CancellationToken cancellation)
    {
        var codes = candidates.Select(candidate => candidate.Enterprise?.Code).OfType<string>().Distinct();
        var streams = await EnterpriseStreams.EventsAsync(snapshot.Session, codes, cancellation);
        foreach (var candidate in candidates)
        {
            var rule = candidate.Rule.Versioned;
            if (candidate.Enterprise is { } enterprise)
            {
                // Later events are left out, because the scores do not reflect them yet.
                var events = streams[enterprise.Code].Where(recorded => recorded.Sequence <= snapshot.Sequence).ToList();
                var state = EnterpriseStreams.Fold(enterprise.Code, events);
                var cause = causes.CauseFor(rule, state, events, candidate.Readings.Latest.Period);
                RecordChange(cohort, candidate, cause, state);
            }
            else
            {
                RecordChange(cohort, candidate, causes.ExternalCause(rule), state: null);
            }

            await writer.CommitIfFullAsync(cancellation);
        }
    }

    /// <param name="state">Null if the subject is the cohort.</param>
    private void RecordChange(ScoredCohort cohort, Candidate candidate, Cause cause, EnterpriseState? state)
    {
        var versioned = candidate.Rule.Versioned;
        var reading = candidate.Readings.Latest;
        if (candidate.Open is { } open)
        {
            if (candidate.Worse is { } worse && WorseningCheck.IsFromStatement(open, worse, cause))
                writer.Worsen(open, worse);
            else if (AlertTransitions.Next(open, reading, cause, causes.HasNewCondition(versioned), writer.Now) is { } change)
                writer.Record(open, AlertTransitions.WithComparableValue(change, open, versioned.Rule));
            else
                RecordNewValue(open, versioned.Rule, reading);
            return;
        }

        var builder = new EvidenceBuilder(versioned.Rule, candidate.Rule.Gauge, Engine, cohort, candidate.Readings);
        var evidence = state is null ? builder.ForCohort() : builder.ForEnterprise(state.ForScoring());
        writer.Raise(versioned.Rule, candidate.Enterprise, cohort.Id, reading.Period, cause, evidence);
    }

    /// <summary>Resolves the open alerts whose subject is no longer covered by their rule, or whose rule is idle or deleted.</summary>
    private async Task ResolveUnmatchedAsync(CancellationToken cancellation)
    {
        foreach (var open in unmatched.Remaining)
        {
            var versioned = alertSettings.Rules.Find(candidate => candidate.Rule.Id == open.Rule);

            // A rule whose method has left the policy has no scores, and a missing score resolves nothing.
            if (versioned?.Rule is { Enabled: true } rule && (rule.Condition.Fault(Engine) is not null || rule.HasLostTheRating(Engine)))
                continue;

            if (versioned is null || alertSettings.WhyIdle(versioned.Rule, Engine) is not null || causes.HasNewCondition(versioned))
                writer.Resolve(open, Ending.RuleChanged, Cause.Policy);
            else if (open.Enterprise is not null && withoutStatements.Contains(open.Enterprise))
                writer.Resolve(open, Ending.Withdrawn, Cause.Restatement);
            else
                writer.Resolve(open, Ending.NotWatched, Cause.Policy);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    /// <summary>A rule and subject for which an event may have to be recorded.</summary>
    /// <param name="Enterprise">Null if the subject is the cohort.</param>
    /// <param name="Open">Null if an alert is to be raised.</param>
    /// <param name="Worse">The latest reading, if it is much worse than what subscribers were last told.</param>
    private sealed record Candidate(
        ActiveRule Rule, EnterpriseView? Enterprise, Alert? Open, Readings Readings, AlertReading? Worse = null);
}
