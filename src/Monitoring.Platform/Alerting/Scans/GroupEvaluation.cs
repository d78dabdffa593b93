using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Evaluates the rules that watch groups on each group's consolidated statements.</summary>
internal sealed class GroupEvaluation(Snapshot snapshot, CauseFinder causes, UnmatchedAlerts unmatched, AlertWriter writer)
{
    private readonly AlertFollower follower = new(snapshot.Engine, causes, writer);

    public async Task RunAsync(List<ActiveRule> rules, GroupReader groups, CancellationToken cancellation)
    {
        var onGroups = rules.FindAll(active => active.Versioned.Rule.WatchesGroupScores);
        HashSet<string> watched = onGroups.Count == 0 ? [] : [.. await snapshot.WatchedGroupsAsync(cancellation)];
        var all = ScoredGroup.AllAsync(snapshot, groups, watched, onGroups.ConvertAll(active => active.Versioned.Rule), cancellation);
        await foreach (var group in all)
        {
            foreach (var active in onGroups.Where(active => active.Versioned.Rule.CoversGroup(group.Name, snapshot.Engine)))
            {
                var rule = active.Versioned.Rule;
                if (unmatched.Take(rule, Alert.KeyOfGroup(rule.Id, group.Name)) is { } open)
                    await FollowAsync(active, group, open, cancellation);
                else
                    await RaiseIfItHoldsAsync(active, group, cancellation);
                await writer.CommitIfFullAsync(cancellation);
            }
        }
    }

    private async Task RaiseIfItHoldsAsync(ActiveRule active, ScoredGroup group, CancellationToken cancellation)
    {
        var rule = active.Versioned.Rule;
        var readings = group.Read(active.Gauge);
        if (!readings.HasHeldFor(rule.Quarters))
            return;

        var period = readings.Latest.Period;
        var cause = await CauseAsync(active, group, period, cancellation);
        writer.RaiseForGroup(rule, group.Name, period, cause, group.EvidenceFor(rule, active.Gauge, readings));
    }

    private async Task FollowAsync(ActiveRule active, ScoredGroup group, Alert open, CancellationToken cancellation)
    {
        if (!causes.HasNewCondition(active.Versioned) && group.CannotJudge(open))
            return;

        var reading = group.Read(active.Gauge, open).Latest;
        await follower.FollowAsync(
            active.Versioned, open, reading, group.Begun, group.LatestRow, () => CauseAsync(active, group, reading.Period, cancellation));
    }

    private Task<Cause> CauseAsync(ActiveRule active, ScoredGroup group, Quarter period, CancellationToken cancellation) =>
        causes.WithoutPeersAsync(snapshot, active.Versioned, new(SubjectKind.Group, group.Name), period, cancellation);
}
