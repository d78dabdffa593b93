using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Evaluates the rules that look a year ahead on each watched enterprise and group.</summary>
internal sealed class AheadEvaluation(
    Snapshot snapshot, ScanScope scope, CovenantRegister register, CauseFinder causes, UnmatchedAlerts unmatched, AlertWriter writer)
{
    private readonly AlertFollower follower = new(snapshot.Engine, causes, writer);

    private ILookup<CaseSubject, RegisteredCovenant> CovenantsByBorrower =>
        field ??= register.All.ToLookup(registered => registered.Covenant.Borrower);

    public async Task RunAsync(AlertSettings alertSettings, ScoreIndexCache indexes, GroupReader groups, CancellationToken cancellation)
    {
        var rules = alertSettings.ActiveRules(snapshot.Engine).FindAll(versioned => versioned.Rule.LooksAhead);
        if (rules.Count == 0)
            return;

        var indexed = await indexes.OfAsync(snapshot, cancellation);
        var scenarios = await SavedScenarios.LoadAsync(snapshot.Session, instant: null, cancellation);
        var covenants = CovenantsToTest.In(register);
        foreach (var versioned in rules)
        {
            // The commands keep a rule's scenario in being, but a backup may hold a rule without one.
            if (scenarios.Find(versioned.Rule.Condition.ScenarioId()) is not { } scenario)
                continue;

            var rule = versioned.Rule;
            unmatched.Listed.Where(open => open.Rule == rule.Id && !scope.HasChanged(open.Enterprise)).ToList().ForEach(unmatched.Keep);
            await ResolveThoseWithoutCovenantsAsync(versioned, cancellation);

            var lookAhead = new LookAhead(rule, scenario.Scenario, indexed, covenants) { Only = scope.Changed };
            var subjects = lookAhead.SubjectsAsync(groups, subject => MayRaise(rule, subject), cancellation);
            await foreach (var batch in subjects.Chunk(AlertLock.BatchSize).WithCancellation(cancellation))
            {
                await unmatched.LoadAsync([.. batch.Select(subject => ListedAlertOf(rule, subject)).OfType<OpenAlert>()], cancellation);
                foreach (var subject in batch)
                    await EvaluateAsync(versioned, scenario, subject, cancellation);
                await writer.CommitIfFullAsync(cancellation);
            }
        }
    }

    private OpenAlert? ListedAlertOf(Rule rule, StressedSubject stressed) =>
        stressed.Subject.Kind == SubjectKind.Enterprise ? unmatched.FindListed(rule, stressed.Subject.Id) : null;

    private bool MayRaise(Rule rule, StressedSubject enterprise) =>
        enterprise.Read().Latest.Signal == Signal.Holds && ListedAlertOf(rule, enterprise) is null;

    private async Task ResolveThoseWithoutCovenantsAsync(VersionedRule versioned, CancellationToken cancellation)
    {
        if (versioned.Rule.Condition.Kind != ConditionKind.BreachAhead || causes.HasNewCondition(versioned))
            return;

        bool IsOrphan(string rule, CaseSubject borrower) => rule == versioned.Rule.Id && !CovenantsByBorrower.Contains(borrower);
        var orphans = unmatched.TakeAllAsync(
            open => IsOrphan(open.Rule, open.Subject), open => IsOrphan(open.Rule, new(SubjectKind.Enterprise, open.Enterprise)),
            cancellation);
        await foreach (var open in orphans)
        {
            writer.Resolve(open, Ending.CovenantChanged, Cause.Covenant);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    private async Task EvaluateAsync(
        VersionedRule versioned, ScenarioView scenario, StressedSubject subject, CancellationToken cancellation)
    {
        var rule = versioned.Rule;
        var open = unmatched.Take(rule, subject.AlertKey);
        var readings = subject.Read(open);
        var period = readings.Latest.Period;

        async Task<Cause> FindCauseAsync()
        {
            var cause = await causes.WithoutPeersAsync(snapshot, versioned, subject.Subject, period, cancellation);
            if (cause is Cause.Statement or Cause.Restatement || causes.HasNewCondition(versioned))
                return cause;
            return causes.ChangeOf(scenario) ?? ChangeOfCovenants(rule, subject.Subject, open, horizon: period + 4) ?? cause;
        }

        if (open is null && readings.HasHeldFor(rule.Quarters))
            await RaiseAsync(rule, scenario, subject, period, await FindCauseAsync(), cancellation);
        else if (open is not null && (causes.HasNewCondition(versioned) || !subject.CannotJudge(open)))
            await follower.FollowAsync(versioned, open, readings.Latest, subject.Filed, latest: null, FindCauseAsync);
    }

    private Cause? ChangeOfCovenants(Rule rule, CaseSubject borrower, Alert? open, Quarter horizon)
    {
        if (rule.Condition.Kind != ConditionKind.BreachAhead)
            return null;

        var changes = CovenantsByBorrower[borrower].Select(registered => causes.ChangeOf(registered, horizon));
        var hasLostOne = open?.Evidence.Ahead?.Breaches.Any(breach => register.Find(breach.Id) is null) == true;
        return changes.FirstOrDefault(change => change is not null) ?? (hasLostOne ? Cause.Covenant : null);
    }

    private async Task RaiseAsync(
        Rule rule, ScenarioView scenario, StressedSubject subject, Quarter period, Cause cause, CancellationToken cancellation)
    {
        var evidence = subject.ToEvidence(scenario, snapshot.Engine.HomeCurrency);
        if (subject.Scored is not { Enterprise: var enterprise, Flags: var underLatest })
        {
            writer.RaiseForGroup(rule, subject.Subject.Id, period, cause, evidence);
            return;
        }

        if (!underLatest.IsEmpty)
        {
            var state = await snapshot.StateAsync(enterprise.Code, cancellation);
            var flags = snapshot.Engine.FlagsOf(state.ForScoring()).Under(period);
            evidence = evidence with { Flags = flags.Count == 0 ? null : flags };
        }

        writer.Raise(rule, enterprise, enterprise.CohortId, period, cause, evidence);
    }
}
