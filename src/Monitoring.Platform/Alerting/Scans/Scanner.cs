using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// Scans a tenant. It compares the conditions that hold with the alerts that are open, so a scan that is repeated, or cut off
/// and run again, raises nothing twice.
/// </summary>
public sealed class Scanner(
    IDocumentStore store, ScoreReader scores, ProjectionProgress progress, Notifier notifier, ScanWait scanWait, TimeProvider clock,
    PlatformCounters counters, CaseScan caseScan, CaseNotifier caseNotifier, GroupReader groups, CovenantReader covenants,
    ScoreIndexCache indexes)
{
    /// <summary>Waits for the scores to catch up with the events, and for the tenant's lock, and then scans.</summary>
    internal async Task<ScanResult> ScanWhenFreeAsync(string tenant, CancellationToken cancellation)
    {
        await progress.WaitAsync(tenant, cancellation);
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        var result = await ScanAsync(alertLock, cancellation);
        if (result.HasFlagged)
            await progress.WaitAsync(tenant, cancellation);
        return result;
    }

    /// <summary>Skips the tenant if someone holds its lock, since the next scheduled scan is only a minute away.</summary>
    internal async Task ScanUnlessBusyAsync(string tenant, CancellationToken cancellation)
    {
        try
        {
            await using var alertLock = await AlertLock.TryTakeAsync(store, tenant, cancellation);
            if (alertLock is null)
            {
                counters.Scans.Add("busy");
                return;
            }

            var result = await ScanAsync(alertLock, cancellation);
            counters.Scans.Add(result.Status.Word());
        }
        catch (Exception error) when (error is not (OperationCanceledException or RebuildingException))
        {
            counters.Scans.Add("failed");
            throw;
        }
    }

    /// <summary>The trace of the request that caused the newest event, if no scan has seen that event yet.</summary>
    private static async Task<string?[]> TracesToFollowAsync(Snapshot snapshot, ScanCheckpoint last, CancellationToken cancellation)
    {
        if (snapshot.Sequence <= last.ScoresSequence)
            return [];
        var trace = await snapshot.Session.ValueAsync<string>(
            "select causation_id from monitoring.mt_events where seq_id = $1", [snapshot.Sequence], cancellation);
        return [trace];
    }

    /// <summary>After a scan by release 0.1.0, it first records who was told of which alert, before anything is pruned.</summary>
    private static async Task<ScanCheckpoint> LoadCheckpointAsync(
        IDocumentSession session, DateTimeOffset now, CancellationToken cancellation)
    {
        var last = await session.LoadAsync<ScanCheckpoint>(session.TenantId, cancellation) ?? new(session.TenantId);
        if (last.HasRecipients)
            return last;

        var upgraded = last with { HasRecipients = true };
        RecipientRows.FillFromLog(session, now);
        session.Store(upgraded);
        await session.SaveChangesAsync(cancellation);
        return upgraded;
    }

    private async Task<ScanResult> ScanAsync(AlertLock alertLock, CancellationToken cancellation)
    {
        var tenant = alertLock.Session.TenantId;
        var now = clock.GetUtcNow();
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        var projected = await snapshot.Session.ValueAsync<long>($"select {ProjectionProgress.ProjectedSql}", [], cancellation);
        if (await scanWait.IsNeededAsync(snapshot.Session, projected, alertLock.Session, now, cancellation))
            return new(ScanStatus.Waiting);

        var last = await LoadCheckpointAsync(alertLock.Session, now, cancellation);
        await notifier.CatchUpAsync(tenant, cancellation);

        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        var traces = await TracesToFollowAsync(snapshot, last, cancellation);
        using var span = PlatformTelemetry.Following("scan", tenant, traces);

        var round = await FilingRound.LoadAsync(snapshot.Session, cancellation);
        var roundVersion = await ProposalStreams.VersionAsync(snapshot.Session, round, cancellation);
        var covenantsVersion = await CovenantRegister.VersionAsync(snapshot.Session, cancellation);
        var scenariosVersion = alertSettings.Rules.Exists(versioned => versioned.Rule is { Enabled: true, LooksAhead: true })
            ? await SavedScenarios.VersionAsync(snapshot.Session, cancellation)
            : last.ScenariosVersion;
        var result = last.IsUpToDate(snapshot.Sequence, alertSettings.Version, roundVersion, covenantsVersion, scenariosVersion, now)
            ? new ScanResult(ScanStatus.Unchanged)
            : await EvaluateRulesAsync(
                snapshot, alertSettings, last with { RoundVersion = roundVersion }, scenariosVersion, now, cancellation);
        await caseScan.RunAsync(alertLock.Session, now, cancellation);

        await notifier.SendDueDigestsAsync(tenant, snapshot, cancellation);
        await caseNotifier.SendDueAsync(snapshot, alertSettings, now, cancellation);
        await notifier.ReleaseAndPruneAsync(tenant, alertSettings, now, cancellation);
        return result;
    }

    private async Task<ScanResult> EvaluateRulesAsync(
        Snapshot snapshot, AlertSettings alertSettings, ScanCheckpoint last, long scenariosVersion, DateTimeOffset now,
        CancellationToken cancellation)
    {
        var tenant = last.Id;
        var tracked = await snapshot.Session.Query<Alert>()
            .Where(alert => alert.OpenKey != null || alert.NotificationPending)
            .ToListAsync(cancellation);
        var rateEffect = await scores.RateEffectSinceAsync(snapshot, last.ScoresSequence, cancellation);
        var causes = await CauseFinder.LoadAsync(snapshot.Session, last, rateEffect, cancellation);
        var endingFlags = await EndingFlags.LoadAsync(snapshot, tracked, causes, last, cancellation);
        var mutes = await MutesInForce.LoadAsync(snapshot.Session, alertSettings, alerts: null, now, cancellation);

        await using var batch = await notifier.OpenBatchForScanAsync(tenant, now, cancellation);
        var writer = new AlertWriter(batch, mutes, endingFlags, tracked, now);
        var register = await CovenantRegister.LoadAsync(snapshot.Session, AsOf.Latest, cancellation);
        var unmatched = new UnmatchedAlerts(tracked, writer);
        await new CovenantEvaluation(snapshot, alertSettings, causes, unmatched, writer).RunAsync(register, covenants, cancellation);
        await new AheadEvaluation(snapshot, register, causes, unmatched, writer).RunAsync(alertSettings, indexes, groups, cancellation);
        await new CellEvaluation(snapshot, causes, unmatched, writer).RunAsync(alertSettings, indexes, cancellation);

        var filings = await FilingStates.LoadAsync(snapshot, asOf: null, now, cancellation);
        var overdue = new OverdueCheck(alertSettings.Calendar, filings.Proposals, writer);
        await new RuleEvaluation(snapshot, alertSettings, causes, unmatched, writer, overdue).RunAsync(groups, cancellation);
        await writer.NotifyOfUnmutedAsync(cancellation);
        await endingFlags.CommitAsync(cancellation);

        // The checkpoint is in the last commit, so a scan that is cut off is run again in full.
        batch.Session.Store(last with
        {
            ScoresSequence = snapshot.Sequence,
            SettingsVersion = alertSettings.Version,
            CovenantsVersion = register.Version,
            ScenariosVersion = scenariosVersion,
            NextDeadline = writer.NextDeadline(),
            CasesAreCurrent = false,
        });
        await batch.CommitAsync(cancellation);

        counters.Alerts.Add("raised", writer.Raised);
        counters.Alerts.Add("resolved", writer.Resolved);
        return new(ScanStatus.Done, writer.Raised, writer.Resolved) { HasFlagged = endingFlags.HasFlagged };
    }
}
