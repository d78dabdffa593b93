using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>One look at every watched subject by every rule, on one snapshot of a tenant's scores.</summary>
/// <param name="unvisited">The open alerts by their key. Those that no rule comes to are left in it.</param>
internal sealed class ScanPass(Snapshot snapshot, AlertSettings alertSettings, Causes causes, Dictionary<string, Alert> unvisited, AlertWriter writer)
{
    /// <summary>The watched enterprises that have no statement left.</summary>
    private readonly HashSet<string?> emptied = [];

    private Engine Engine => snapshot.Engine;

    public async Task RunAsync(CancellationToken cancellation)
    {
        var rules = alertSettings.Rules.Where(versioned => alertSettings.WhyIdle(versioned.Rule, Engine) is null)
            .Select(versioned => (Kept: versioned, Gauge: new Gauge(versioned.Rule.Condition, Engine, versioned.Rule.Margin))).ToList();
        var overdue = new OverdueCheck(alertSettings.Calendar, writer);
        await foreach (var cohort in ScoredCohort.AllAsync(snapshot, rules.Exists(rule => rule.Gauge.NeedsRatios), cancellation))
        {
            emptied.UnionWith(cohort.Watched.Where(enterprise => enterprise.Periods.Count == 0).Select(enterprise => enterprise.Code));
            var candidates = new List<Candidate>();
            foreach (var (versioned, gauge) in rules)
            {
                foreach (var enterprise in cohort.SubjectsOf(versioned.Rule))
                {
                    if (unvisited.Remove(Alert.KeyOf(versioned.Rule.Id, enterprise?.Code, cohort.Id), out var open))
                        open = writer.Relabelled(open, versioned.Rule);
                    if (versioned.Rule.Condition.Kind == ConditionKind.Overdue)
                        overdue.Check(versioned.Rule, enterprise!, open);
                    else if (Look(versioned, gauge, cohort, enterprise, open) is { } found)
                        candidates.Add(found);
                    await writer.CommitIfFullAsync(cancellation);
                }
            }

            foreach (var chunk in candidates.Chunk(1_000))
                await SettleAsync(chunk, cancellation);
        }

        await EndUnvisitedAsync(cancellation);
    }

    private Candidate? Look(VersionedRule versioned, Gauge gauge, ScoredCohort cohort, EnterpriseView? enterprise, Alert? open)
    {
        var wereAtCrisis = open?.Evidence.Methods.Where(method => method.Level == Level.Crisis).Select(method => method.Method);
        var readings = enterprise is null ? gauge.Read(cohort.Quarters) : gauge.Read(cohort.Rows[enterprise.Code], wereAtCrisis);
        if (open is not null && !causes.IsRedefined(versioned) && AlertTransitions.IsBaseless(open, readings.Latest, cohort.PeriodsOf(enterprise)))
        {
            writer.Resolve(open, Ending.Withdrawn, Cause.Restatement);
            return null;
        }

        return (open is null ? readings.HasHeldFor(versioned.Rule.Quarters) : AlertTransitions.MayChange(open, readings.Latest, causes.IsRedefined(versioned)))
            ? new(versioned, enterprise, open, new(versioned.Rule, gauge, Engine, cohort, readings))
            : null;
    }

    private async Task SettleAsync(Candidate[] candidates, CancellationToken cancellation)
    {
        var codes = candidates.Select(one => one.Enterprise?.Code).OfType<string>().Distinct();
        var streams = await EnterpriseStreams.EventsAsync(snapshot.Session, codes, cancellation);
        foreach (var (versioned, enterprise, open, found) in candidates)
        {
            var (reading, cause) = (found.Readings.Latest, causes.FromOutside(versioned));
            EnterpriseState? state = null;
            if (enterprise is not null)
            {
                var events = streams[enterprise.Code].Where(recorded => recorded.Sequence <= snapshot.Sequence).ToList();
                state = EnterpriseStreams.Fold(enterprise.Code, events);
                cause = causes.For(versioned, state, events, reading.Period);
            }

            if (open is null)
                writer.Raise(versioned.Rule, enterprise, found.Cohort.Id, reading.Period, cause,
                    state is null ? found.OfCohort() : found.Of(state.ForScoring()));
            else if (AlertTransitions.Next(open, reading, cause, causes.IsRedefined(versioned), writer.Now) is { } change)
                writer.Record(open, change);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    private async Task EndUnvisitedAsync(CancellationToken cancellation)
    {
        foreach (var open in unvisited.Values)
        {
            var versioned = alertSettings.Rules.Find(one => one.Rule.Id == open.Rule);

            // A rule whose method has left the policy has no scores, and a missing score resolves nothing.
            if (versioned is { Rule.Enabled: true } && versioned.Rule.Condition.Fault(Engine) is not null)
                continue;
            var changed = versioned is null || alertSettings.WhyIdle(versioned.Rule, Engine) is not null || causes.IsRedefined(versioned);
            var ending = changed ? Ending.RuleChanged : emptied.Contains(open.Enterprise) ? Ending.Withdrawn : Ending.NotWatched;
            writer.Resolve(open, ending, ending == Ending.Withdrawn ? Cause.Restatement : Cause.Policy);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    /// <summary>A subject for which something may have to be recorded.</summary>
    private sealed record Candidate(VersionedRule Rule, EnterpriseView? Enterprise, Alert? Open, EvidenceGathering Found);
}
