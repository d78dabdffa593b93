using System.Diagnostics.Metrics;
using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

public enum ScanStatus
{
    Done,

    /// <summary>Nothing has changed since the last scan, and no deadline has passed.</summary>
    Unchanged,

    /// <summary>An import is under way, and half-loaded cohorts must raise nothing. The scheduled scan will follow it.</summary>
    Waiting,
}

public sealed record ScanResult(ScanStatus Status, int Raised = 0, int Resolved = 0);

/// <summary>
/// Scans a tenant. It compares what holds with what is open, so a scan that is repeated, or cut off, raises nothing twice.
/// </summary>
public sealed class Scanner(
    IDocumentStore store, ScoreReader scores, ProjectionProgress progress, Notifier notifier, TimeProvider clock, IMeterFactory meters)
{
    private readonly TaggedCounter alerts = new(meters, "monitoring.alerts", "{alert}", "Alerts.", "change", "raised", "resolved");
    private readonly TaggedCounter scans = new(meters, "monitoring.scans", "{scan}", "Scheduled scans of a tenant.", "status", "failed");

    /// <param name="wait">If an import is under way, scan when it has ended.</param>
    public static async Task<ScanResult> NowAsync(
        Requires<Can.Analyse> access, Scanner scanner, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        while (true)
        {
            var result = await scanner.ScanInTurnAsync(caller.Tenant, cancellation);
            if (result.Status != ScanStatus.Waiting || !wait)
                return result;
            await Task.Delay(250, cancellation);
        }
    }

    internal async Task ScanUnlessBusyAsync(string tenant, CancellationToken cancellation)
    {
        try
        {
            await using var alertLock = await AlertLock.TryTakeAsync(store, tenant, cancellation);
            scans.Add(alertLock is null ? "busy" : (await ScanAsync(alertLock, cancellation)).Status.Word());
        }
        catch (Exception error) when (error is not (OperationCanceledException or RebuildingException))
        {
            scans.Add("failed");
            throw;
        }
    }

    private static async Task<bool> IsImportingAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var projected = await snapshot.Session.ValueAsync<long>($"select {ProjectionProgress.ProjectedSql}", [], cancellation);
        return await snapshot.Session.Query<ImportJob>().AnyAsync(job => !job.Finished || job.LastSequence > projected, cancellation);
    }

    private async Task<ScanResult> ScanInTurnAsync(string tenant, CancellationToken cancellation)
    {
        await progress.WaitAsync(tenant, cancellation);
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        return await ScanAsync(alertLock, cancellation);
    }

    private async Task<ScanResult> ScanAsync(AlertLock alertLock, CancellationToken cancellation)
    {
        var (tenant, now) = (alertLock.Session.TenantId, clock.GetUtcNow());
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        if (await IsImportingAsync(snapshot, cancellation))
            return new(ScanStatus.Waiting);

        await notifier.CatchUpAsync(tenant, cancellation);
        var last = await alertLock.Session.LoadAsync<ScanCheckpoint>(tenant, cancellation) ?? new(tenant);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        var unchanged = (last.Scores, last.SettingsVersion) == (snapshot.Sequence, alertSettings.Version) && !(now >= last.NextDeadline);
        var cause = unchanged ? null : await snapshot.Session.ValueAsync<string>(
            "select causation_id from monitoring.mt_events where seq_id = $1", [snapshot.Sequence], cancellation);
        using var span = PlatformTelemetry.Following("scan", tenant, snapshot.Sequence > last.Scores ? [cause] : []);
        var result = unchanged ? new(ScanStatus.Unchanged) : await LookAsync(snapshot, alertSettings, last, now, cancellation);
        await notifier.SendDueDigestsAsync(tenant, cancellation);
        return result;
    }

    private async Task<ScanResult> LookAsync(
        Snapshot snapshot, AlertSettings alertSettings, ScanCheckpoint last, DateTimeOffset now, CancellationToken cancellation)
    {
        var followed = await snapshot.Session.Query<Alert>().Where(alert => alert.OpenKey != null || alert.Untold)
            .ToListAsync(cancellation);
        var causes = new Causes(last, (await TenantRows.FindAsync(snapshot.Session, cancellation))?.ConfigurationSequence > last.Scores);
        await using var batch = await notifier.BeginAsync(last.Id, now, cancellation);
        var writer = new AlertWriter(
            batch, [.. alertSettings.Mutes.Where(mute => now < mute.Until)], followed.ToDictionary(alert => alert.Id), now);

        var open = followed.Where(alert => alert.OpenKey is not null).ToDictionary(alert => alert.OpenKey!);
        await new ScanPass(snapshot, alertSettings, causes, open, writer).RunAsync(cancellation);
        await writer.FollowUpAsync(cancellation);
        batch.Session.Store(new ScanCheckpoint(last.Id, snapshot.Sequence, alertSettings.Version, writer.NextDeadline));
        await batch.CommitAsync(cancellation);

        alerts.Add("raised", writer.Raised);
        alerts.Add("resolved", writer.Resolved);
        return new(ScanStatus.Done, writer.Raised, writer.Resolved);
    }
}
