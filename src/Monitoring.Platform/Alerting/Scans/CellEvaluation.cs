using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Evaluates the rules on cells of the review.</summary>
internal sealed class CellEvaluation(Snapshot snapshot, CauseFinder causes, UnmatchedAlerts unmatched, AlertWriter writer)
{
    private readonly AlertFollower follower = new(snapshot.Engine, causes, writer);

    public async Task RunAsync(AlertSettings alertSettings, ScoreIndexCache indexes, CancellationToken cancellation)
    {
        var rules = alertSettings.ActiveRules(snapshot.Engine).FindAll(versioned => versioned.Rule.IsAboutCells);
        if (rules.Count == 0)
            return;

        var indexed = await indexes.OfAsync(snapshot, cancellation);
        foreach (var versioned in rules)
        {
            foreach (var cell in await WatchedCell.CoveredByAsync(versioned.Rule, indexed, cancellation))
            {
                await EvaluateAsync(versioned, cell, cancellation);
                await writer.CommitIfFullAsync(cancellation);
            }
        }
    }

    private async Task EvaluateAsync(VersionedRule versioned, WatchedCell cell, CancellationToken cancellation)
    {
        var rule = versioned.Rule;
        var reading = cell.Readings.Latest;
        var cause = causes.CauseForCell(versioned, reading.Period);
        if (unmatched.Take(rule, cell.AlertKey) is { } open)
            await follower.FollowAsync(versioned, open, reading, cell.Filed, latest: null, () => Task.FromResult(cause));
        else if (cell.Readings.HasHeldFor(rule.Quarters))
            writer.RaiseForCell(rule, cell.Cell, reading.Period, cause, await cell.ToEvidenceAsync(cancellation));
    }
}
