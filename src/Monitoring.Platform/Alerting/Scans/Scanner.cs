using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// Scans a tenant. It compares the conditions that hold with the alerts that are open, so a scan that is repeated, or cut off
/// and run again, raises nothing twice.
/// </summary>
public sealed class Scanner(
    IDocumentStore store, ScoreReader scores, ProjectionProgress progress, Notifier notifier, ScanWait scanWait, TimeProvider clock,
    PlatformCounters counters, AlertScan alertScan, CaseScan caseScan, CaseNotifier caseNotifier)
{
    /// <summary>Waits for the scores to catch up with the events, and for the tenant's scan lock, and then scans.</summary>
    internal async Task<ScanResult> ScanWhenFreeAsync(string tenant, CancellationToken cancellation)
    {
        await progress.WaitAsync(tenant, cancellation);
        await using var scanLock = await ScanLock.TakeAsync(store, tenant, cancellation);
        var result = await ScanAsync(tenant, cancellation);
        if (result.HasFlagged)
            await progress.WaitAsync(tenant, cancellation);
        return result;
    }

    /// <summary>Skips the tenant if someone holds its scan lock, since the next scheduled scan is only a minute away.</summary>
    internal async Task ScanUnlessBusyAsync(string tenant, CancellationToken cancellation)
    {
        try
        {
            await using var scanLock = await ScanLock.TryTakeAsync(store, tenant, cancellation);
            if (scanLock is null)
            {
                counters.Scans.Add("busy");
                return;
            }

            var result = await ScanAsync(tenant, cancellation);
            counters.Scans.Add(result.Status.Word());
        }
        catch (Exception error) when (error is not OperationCanceledException)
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

    /// <summary>The last checkpoint, with the versions that the snapshot has.</summary>
    private static async Task<ScanCheckpoint> VersionsNowAsync(
        Snapshot snapshot, AlertSettings alertSettings, ScanCheckpoint last, CancellationToken cancellation)
    {
        var session = snapshot.Session;
        var round = await FilingRound.LoadAsync(session, cancellation);
        return last with
        {
            ScoresSequence = snapshot.Sequence,
            SettingsVersion = alertSettings.Version,
            RoundVersion = await ProposalStreams.VersionAsync(session, round, cancellation),
            CovenantsVersion = await CovenantRegister.VersionAsync(session, cancellation),
            ScenariosVersion = alertSettings.LooksAhead ? await SavedScenarios.VersionAsync(session, cancellation) : last.ScenariosVersion,
        };
    }

    /// <summary>After a scan by release 0.1.0, it first records who was told of which alert, before anything is pruned.</summary>
    private async Task<ScanCheckpoint> LoadCheckpointAsync(Snapshot snapshot, DateTimeOffset now, CancellationToken cancellation)
    {
        var tenant = snapshot.Session.TenantId;
        var last = await snapshot.Session.LoadAsync<ScanCheckpoint>(tenant, cancellation) ?? new(tenant);
        if (last.HasRecipients)
            return last;

        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        var stored = await alertLock.Session.LoadAsync<ScanCheckpoint>(tenant, cancellation) ?? last;
        RecipientRows.FillFromLog(alertLock.Session, now);
        alertLock.Session.Store(stored with { HasRecipients = true });
        await alertLock.Session.SaveChangesAsync(cancellation);
        return last with { HasRecipients = true };
    }

    /// <summary>A rule, mute or covenant that someone saves meanwhile is left for the next scan, as if they had waited.</summary>
    private async Task<ScanResult> ScanAsync(string tenant, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        await using var session = store.QuerySession(tenant);
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        var projected = await snapshot.Session.ValueAsync<long>($"select {ProjectionProgress.ProjectedSql}", [tenant], cancellation);
        if (await scanWait.IsNeededAsync(snapshot.Session, projected, session, now, cancellation))
            return new(ScanStatus.Waiting);

        var last = await LoadCheckpointAsync(snapshot, now, cancellation);
        await notifier.CatchUpAsync(tenant, cancellation);

        var traces = await TracesToFollowAsync(snapshot, last, cancellation);
        using var span = PlatformTelemetry.Following("scan", tenant, traces);

        var alertSettings = await AlertSettings.LoadAsync(snapshot.Session, cancellation);
        var current = await VersionsNowAsync(snapshot, alertSettings, last, cancellation);
        var evaluated = last.IsUpToDate(current, now)
            ? new Evaluated(new(ScanStatus.Unchanged), last, ChangedSubjects: [])
            : await alertScan.RunAsync(snapshot, alertSettings, last, current, now, cancellation);
        counters.Alerts.Add("raised", evaluated.Result.Raised);
        counters.Alerts.Add("resolved", evaluated.Result.Resolved);

        if (!evaluated.Checkpoint.CasesAreCurrent)
            await caseScan.FollowAlertsAsync(tenant, evaluated.ChangedSubjects, wereCurrent: last.CasesAreCurrent, now, cancellation);
        await caseScan.RemindOfOverdueAsync(tenant, now, cancellation);
        await SendWhatIsDueAsync(snapshot, now, cancellation);
        return evaluated.Result;
    }

    /// <summary>The settings are read again, so that a mute which was made during the scan holds.</summary>
    private async Task SendWhatIsDueAsync(Snapshot snapshot, DateTimeOffset now, CancellationToken cancellation)
    {
        var tenant = snapshot.Session.TenantId;
        await notifier.SendDueDigestsAsync(tenant, snapshot, cancellation);
        await caseNotifier.SendDueAsync(snapshot, now, cancellation);

        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        await notifier.ReleaseAndPruneAsync(tenant, alertSettings, now, cancellation);
    }
}
