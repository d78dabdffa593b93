using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>What evaluating the rules did.</summary>
/// <param name="Checkpoint">As it has been stored.</param>
/// <param name="ChangedSubjects">Those whose cases may have to follow.</param>
internal sealed record Evaluated(ScanResult Result, ScanCheckpoint Checkpoint, IReadOnlyCollection<CaseSubject> ChangedSubjects);

/// <summary>
/// The part of a scan that evaluates the rules: it brings the alerts up to date with one snapshot, and then stores the checkpoint. The
/// caller holds the <see cref="ScanLock"/>.
/// </summary>
public sealed class AlertScan(
    IDocumentStore store, ScoreReader scores, Notifier notifier, GroupReader groups, CovenantReader covenants, ScoreIndexCache indexes)
{
    /// <param name="current">The last checkpoint, with the versions that the snapshot has.</param>
    internal async Task<Evaluated> RunAsync(
        Snapshot snapshot, AlertSettings alertSettings, ScanCheckpoint last, ScanCheckpoint current, DateTimeOffset now,
        CancellationToken cancellation)
    {
        var rateEffect = await scores.RateEffectSinceAsync(snapshot, last.ScoresSequence, cancellation);
        var causes = await CauseFinder.LoadAsync(snapshot.Session, last, rateEffect, cancellation);
        var scope = await ScanScope.FindAsync(snapshot, alertSettings, causes, last, current, now, cancellation);

        await using var committer = new AlertCommitter(store, notifier, last.Id, now);
        var endingFlags = new EndingFlags(snapshot, causes, last);
        var writer = new AlertWriter(snapshot, alertSettings, endingFlags, committer, now);
        var nextOverdue = await EvaluateAsync(snapshot, scope, alertSettings, causes, writer, cancellation);
        await writer.CommitAllAsync(cancellation);

        var mutesMayHaveEnded = last.SettingsVersion != current.SettingsVersion || now >= last.NextDeadline;
        await writer.NotifyOfUnmutedAsync(mutesMayHaveEnded ? null : scope.Changed?.ToArray(), cancellation);
        await writer.CommitAllAsync(cancellation);

        var next = current with
        {
            WholeScanAt = scope.IsWhole ? now : last.WholeScanAt,
            NextOverdue = scope.IsWhole ? nextOverdue : Earliest(nextOverdue, last.NextOverdue),
            Cohorts = ScanScope.CountsOf(scope.Sizes),
            CasesAreCurrent = last.CasesAreCurrent && !committer.HasWritten,
        };
        var result = new ScanResult(ScanStatus.Done, writer.Raised, writer.Resolved) { HasFlagged = endingFlags.HasFlagged };
        return new(result, await StoreAsync(next, snapshot, alertSettings, now, cancellation), writer.ChangedSubjects);
    }

    private static DateTimeOffset? Earliest(params IEnumerable<DateTimeOffset?> times) => times.Min();

    /// <returns>When the next statement of the enterprises that it has looked at becomes overdue.</returns>
    private async Task<DateTimeOffset?> EvaluateAsync(
        Snapshot snapshot, ScanScope scope, AlertSettings alertSettings, CauseFinder causes, AlertWriter writer,
        CancellationToken cancellation)
    {
        var register = await CovenantRegister.LoadAsync(snapshot.Session, AsOf.Latest, cancellation);
        var unmatched = await UnmatchedAlerts.FindAsync(snapshot.Session, scope, writer, cancellation);
        await new CovenantEvaluation(snapshot, alertSettings, causes, unmatched, writer).RunAsync(register, covenants, cancellation);
        await new AheadEvaluation(snapshot, scope, register, causes, unmatched, writer)
            .RunAsync(alertSettings, indexes, groups, cancellation);
        await new CellEvaluation(snapshot, causes, unmatched, writer).RunAsync(alertSettings, indexes, cancellation);

        var filings = await FilingStates.LoadAsync(snapshot, asOf: null, writer.Now, cancellation, scope.Changed?.ToArray());
        var overdue = new OverdueCheck(alertSettings.Calendar, filings.Proposals, writer);
        await new RuleEvaluation(snapshot, scope, alertSettings, causes, unmatched, writer).RunAsync(overdue, groups, cancellation);
        return overdue.NextOverdue;
    }

    /// <summary>The checkpoint is stored after all the alerts, so a scan that is cut off is run again in full.</summary>
    private async Task<ScanCheckpoint> StoreAsync(
        ScanCheckpoint next, Snapshot snapshot, AlertSettings alertSettings, DateTimeOffset now, CancellationToken cancellation)
    {
        var nextMuteEnd = await MutesInForce.NextEndAsync(snapshot.Session, alertSettings, now, cancellation);
        await using var alertLock = await AlertLock.TakeAsync(store, next.Id, cancellation);
        var lapsed = await AlertRows.LapsedAsync(alertLock.Session, cancellation);
        var recoveries = lapsed.Select(alert => alert.Since + AlertTransitions.RecoveryDelay).Where(time => time > now);

        var stored = await alertLock.Session.LoadAsync<ScanCheckpoint>(next.Id, cancellation);
        var wasAskedMeanwhile = stored?.LastRequest != next.LastRequest;
        var checkpoint = next with
        {
            NextDeadline = wasAskedMeanwhile ? stored?.NextDeadline : Earliest([next.NextOverdue, nextMuteEnd, .. recoveries]),
            LastRequest = stored?.LastRequest,
        };

        // Opening the batch marks the subscriptions that have missed this scan.
        await using var batch = await notifier.OpenBatchForScanAsync(next.Id, now, cancellation);
        batch.Session.Store(checkpoint);
        await batch.CommitAsync(cancellation);
        return checkpoint;
    }
}
