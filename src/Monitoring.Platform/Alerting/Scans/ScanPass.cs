using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Reports.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>One look at every watched subject by every rule, on one snapshot of a tenant's scores.</summary>
/// <param name="unvisited">The open alerts by their key. Those that no rule comes to are left in it.</param>
internal sealed class ScanPass(Snapshot snapshot, Watch watch, Causes causes, Dictionary<string, Alert> unvisited, AlertWriter writer)
{
    /// <summary>The watched enterprises that have no statement left.</summary>
    private readonly HashSet<string?> emptied = [];

    private Engine Engine => snapshot.Engine;

    public async Task RunAsync(CancellationToken cancellation)
    {
        var rules = watch.Rules.Where(kept => watch.WhyIdle(kept.Rule, Engine) is null)
            .Select(kept => (Kept: kept, Gauge: new Gauge(kept.Rule.Condition, Engine, kept.Rule.Margin))).ToList();
        var overdue = new OverdueCheck(watch.Calendar, writer);
        await foreach (var cohort in ScoredCohort.AllAsync(snapshot, rules.Exists(rule => rule.Gauge.NeedsRatios), cancellation))
        {
            emptied.UnionWith(cohort.Watched.Where(enterprise => enterprise.Periods.Count == 0).Select(enterprise => enterprise.Code));
            var cases = new List<Case>();
            foreach (var (kept, gauge) in rules)
            {
                foreach (var enterprise in cohort.SubjectsOf(kept.Rule))
                {
                    if (unvisited.Remove(Alert.KeyOf(kept.Rule.Id, enterprise?.Code, cohort.Id), out var open))
                        open = writer.Relabelled(open, kept.Rule);
                    if (kept.Rule.Condition.Kind == ConditionKind.Overdue)
                        overdue.Check(kept.Rule, enterprise!, open);
                    else if (Look(kept, gauge, cohort, enterprise, open) is { } found)
                        cases.Add(found);
                    await writer.CommitIfFullAsync(cancellation);
                }
            }

            foreach (var chunk in cases.Chunk(1_000))
                await SettleAsync(chunk, cancellation);
        }

        await EndUnvisitedAsync(cancellation);
    }

    private Case? Look(KeptRule kept, Gauge gauge, ScoredCohort cohort, EnterpriseView? enterprise, Alert? open)
    {
        var wereAtCrisis = open?.Evidence.Methods.Where(method => method.Level == Level.Crisis).Select(method => method.Method);
        var readings = enterprise is null ? gauge.Read(cohort.Quarters) : gauge.Read(cohort.Rows[enterprise.Code], wereAtCrisis);
        if (open is not null && !causes.IsRedefined(kept) && Course.IsBaseless(open, readings.Latest, cohort.PeriodsOf(enterprise)))
        {
            writer.Resolve(open, Ending.Withdrawn, Cause.Restatement);
            return null;
        }

        return (open is null ? readings.HasHeldFor(kept.Rule.Quarters) : Course.MayChange(open, readings.Latest, causes.IsRedefined(kept)))
            ? new(kept, enterprise, open, new(kept.Rule, gauge, Engine, cohort, readings))
            : null;
    }

    private async Task SettleAsync(Case[] cases, CancellationToken cancellation)
    {
        var codes = cases.Select(one => one.Enterprise?.Code).OfType<string>().Distinct();
        var streams = await EnterpriseStreams.EventsAsync(snapshot.Session, codes, cancellation);
        foreach (var (kept, enterprise, open, found) in cases)
        {
            var (reading, cause) = (found.Readings.Latest, causes.FromOutside(kept));
            EnterpriseState? state = null;
            if (enterprise is not null)
            {
                var events = streams[enterprise.Code].Where(recorded => recorded.Sequence <= snapshot.Sequence).ToList();
                state = EnterpriseStreams.Fold(enterprise.Code, events);
                cause = causes.For(kept, state, events, reading.Period);
            }

            if (open is null)
                writer.Raise(kept.Rule, enterprise, found.Cohort.Id, reading.Period, cause,
                    state is null ? found.OfCohort() : found.Of(state.ForScoring()));
            else if (Course.Next(open, reading, cause, causes.IsRedefined(kept), writer.Now) is { } change)
                writer.Record(open, change);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    private async Task EndUnvisitedAsync(CancellationToken cancellation)
    {
        foreach (var open in unvisited.Values)
        {
            var kept = watch.Rules.Find(one => one.Rule.Id == open.Rule);

            // A rule whose method has left the policy has no scores, and a missing score resolves nothing.
            if (kept is { Rule.Enabled: true } && kept.Rule.Condition.Fault(Engine) is not null)
                continue;
            var changed = kept is null || watch.WhyIdle(kept.Rule, Engine) is not null || causes.IsRedefined(kept);
            var ending = changed ? Ending.RuleChanged : emptied.Contains(open.Enterprise) ? Ending.Withdrawn : Ending.NotWatched;
            writer.Resolve(open, ending, ending == Ending.Withdrawn ? Cause.Restatement : Cause.Policy);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    /// <summary>A subject for which something may have to be recorded.</summary>
    private sealed record Case(KeptRule Rule, EnterpriseView? Enterprise, Alert? Open, EvidenceGathering Found);
}
