using JasperFx.Events;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// Evaluates the rules on one cohort and its watched enterprises, in three steps that each leave less for the next. The latest scores
/// rule out most pairs of a rule and an enterprise. The open alerts of the rest are loaded, which shows the few that may need an event.
/// Only for those are the enterprise's events read, to find cause and evidence.
/// </summary>
internal sealed class CohortEvaluation(
    Snapshot snapshot, ScanScope scope, ScoredCohort cohort, CauseFinder causes, UnmatchedAlerts unmatched, AlertWriter writer,
    OverdueCheck overdue)
{
    private const int EnterprisesAtOnce = 1_000;

    private Engine Engine => snapshot.Engine;

    public async Task RunAsync(List<ActiveRule> rules, CancellationToken cancellation)
    {
        var onScores = rules.Where(active => active.Versioned.Rule.ReadsScores).ToLookup(active => active.Versioned.Rule.IsAboutCohorts);
        foreach (var active in onScores[true].Where(active => cohort.SubjectsOf(active.Versioned.Rule).Any()))
            EvaluateCohort(active);

        ActiveRule[] onEnterprises = [.. onScores[false]];
        foreach (var enterprises in cohort.Watched.Where(enterprise => enterprise.Periods.Count > 0).Chunk(EnterprisesAtOnce))
        {
            var candidates = await FindCandidatesAsync(onEnterprises, enterprises, cancellation);
            var byCode = candidates.ToLookup(candidate => candidate.Enterprise!.Code);
            var explained = await EnterpriseStreams.SelectAsync(
                snapshot.Session, byCode.Select(own => own.Key), (code, events) => Explain(code, events, byCode[code]), cancellation);
            explained.ForEach(Record);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    private void EvaluateCohort(ActiveRule active)
    {
        if (Evaluate(active, enterprise: null) is not { } candidate)
            return;

        var evidence = candidate.Open is null ? EvidenceOf(candidate).ForCohort(cohort) : null;
        Record(new(candidate, causes.ExternalCause(active.Versioned), evidence));
    }

    private async Task<List<Candidate>> FindCandidatesAsync(
        ActiveRule[] rules, EnterpriseView[] enterprises, CancellationToken cancellation)
    {
        var pairs = new List<(ActiveRule Rule, EnterpriseView Enterprise)>();
        var toLoad = new List<OpenAlert>();
        foreach (var enterprise in enterprises)
        {
            var rows = cohort.Rows[enterprise.Code];
            foreach (var active in rules)
            {
                if (!active.Versioned.Rule.Covers(enterprise))
                    continue;

                var listed = unmatched.FindListed(active.Versioned.Rule, enterprise.Code);
                var mayNeedEvent = MayNeedEvent(active, enterprise, rows, listed);
                if (mayNeedEvent)
                    pairs.Add((active, enterprise));
                if (listed is not { } open)
                    continue;
                if (mayNeedEvent)
                    toLoad.Add(open);
                else
                    unmatched.Keep(open);
            }
        }

        await unmatched.LoadAsync(toLoad, cancellation);
        return [.. pairs.Select(pair => Evaluate(pair.Rule, pair.Enterprise)).OfType<Candidate>()];
    }

    /// <summary>Peers alone never make an alert worse or give it a new value. They can only end it, or bring a later quarter.</summary>
    private bool MayNeedEvent(ActiveRule active, EnterpriseView enterprise, ScoreRow[] rows, OpenAlert? listed)
    {
        if (active.Versioned.Rule.Condition.Kind == ConditionKind.Overdue)
            return scope.HasChanged(enterprise.Code);

        var latest = active.Gauge.ReadLatest(rows);
        if (listed is not { } open)
            return latest.Signal == Signal.Holds;

        return !causes.OnlyPeersMayMove(active.Versioned, enterprise.Code)
            || open.HasLapsed
            || open.HeldIn != latest.Period
            || latest.Signal is Signal.Lapsed or Signal.Clear;
    }

    /// <summary>Gives a candidate if an alert must be raised or may change. Records at once what needs no cause to be found.</summary>
    /// <param name="enterprise">Null if the subject is the cohort.</param>
    private Candidate? Evaluate(ActiveRule active, EnterpriseView? enterprise)
    {
        var rule = active.Versioned.Rule;
        var open = unmatched.Take(rule, Alert.KeyOf(rule.Id, enterprise?.Code, cohort.Id));
        if (rule.Condition.Kind == ConditionKind.Overdue)
        {
            overdue.Check(rule, enterprise!, open);
            return null;
        }

        var readings = cohort.Read(active.Gauge, enterprise, open);
        if (open is null)
            return readings.HasHeldFor(rule.Quarters) ? new(active, enterprise, Open: null, readings) : null;

        var conditionChanged = causes.HasNewCondition(active.Versioned);
        if (!conditionChanged && AlertTransitions.HasLostItsStatements(open, readings.Latest, cohort.PeriodsOf(enterprise)))
        {
            writer.Resolve(open, Ending.Withdrawn, Cause.Restatement);
            return null;
        }

        ScoreRow? latest = enterprise is null ? null : cohort.Rows[enterprise.Code][^1];
        var worse = WorseningCheck.Find(open, rule, readings.Latest, latest, Engine);
        var mayChange = worse is not null || AlertTransitions.MayChange(open, readings.Latest, conditionChanged);
        if (!mayChange)
            RecordNewValue(open, rule, readings.Latest);
        return mayChange ? new(active, enterprise, open, readings, worse) : null;
    }

    /// <summary>It runs on several threads at once, so it records nothing.</summary>
    /// <param name="candidates">Those of that enterprise.</param>
    private IEnumerable<Explained> Explain(string code, IEnumerable<IEvent> stream, IEnumerable<Candidate> candidates)
    {
        // Later events are left out, because the scores do not reflect them yet.
        var enterprise = causes.Fold(code, [.. snapshot.Known(stream)]);
        ExplainedEnterprise? explained = null;
        foreach (var candidate in candidates)
        {
            var cause = causes.CauseFor(candidate.Rule.Versioned, enterprise, candidate.Readings.Latest.Period);
            if (candidate.Open is not null)
            {
                yield return new(candidate, cause, Evidence: null);
                continue;
            }

            explained ??= new(enterprise.Current.ForScoring(), cohort.Rows[code], Engine);
            yield return new(candidate, cause, EvidenceOf(candidate).ForEnterprise(explained));
        }
    }

    private EvidenceBuilder EvidenceOf(Candidate candidate) =>
        new(candidate.Rule.Versioned.Rule, candidate.Rule.Gauge, Engine, candidate.Readings);

    private void Record(Explained explained)
    {
        var (candidate, cause, evidence) = explained;
        var versioned = candidate.Rule.Versioned;
        var reading = candidate.Readings.Latest;
        if (candidate.Open is not { } open)
            writer.Raise(versioned.Rule, candidate.Enterprise, cohort.Id, reading.Period, cause, evidence!);
        else if (candidate.Worse is { } worse && WorseningCheck.IsFromStatement(open, worse, cause))
            writer.Worsen(open, worse);
        else if (AlertTransitions.Next(open, reading, cause, causes.HasNewCondition(versioned), writer.Now) is { } change)
            writer.Record(open, AlertTransitions.WithComparableValue(change, open, versioned.Rule));
        else
            RecordNewValue(open, versioned.Rule, reading);
    }

    /// <summary>A move by peers alone is not recorded, or each statement would add an event to every open alert of its cohort.</summary>
    private void RecordNewValue(Alert open, Rule rule, Reading reading)
    {
        if (open.Enterprise is { } code && causes.HasChanged(code) && AlertTransitions.HasNewValue(open, rule, reading))
            writer.Hold(open, reading);
    }

    /// <summary>A rule and subject for which an event may have to be recorded.</summary>
    /// <param name="Enterprise">Null if the subject is the cohort.</param>
    /// <param name="Open">Null if an alert is to be raised.</param>
    /// <param name="Worse">The latest reading, if it is much worse than what subscribers were last told.</param>
    private sealed record Candidate(
        ActiveRule Rule, EnterpriseView? Enterprise, Alert? Open, Readings Readings, AlertReading? Worse = null);

    /// <param name="Evidence">Null unless an alert is to be raised.</param>
    private sealed record Explained(Candidate Candidate, Cause Cause, Evidence? Evidence);
}
