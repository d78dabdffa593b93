using Marten;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>The part of a scan that follows the rules: it brings the cases up to date with the alerts, and with the day.</summary>
public sealed class CaseScan(CaseWriter writer)
{
    /// <summary>The projection cannot pass events that are not yet committed, so a long transaction would stall it.</summary>
    private const int CasesPerCommit = 2_000;

    /// <summary>The evidence is most of an alert, and a case needs none of it.</summary>
    private const string SelectOpenAlerts =
        "select data - 'evidence' from monitoring.mt_doc_alert where tenant_id = $1 and data ->> 'open_key' is not null order by id";

    private const string SelectFlaggedEnds =
        "select id from monitoring.mt_doc_alert where tenant_id = $1 and id = any($2) and data -> 'resolution' -> 'flags' is not null";

    /// <param name="session">That of the <see cref="AlertLock"/>, which sees the alerts that this scan has committed.</param>
    internal async Task RunAsync(IDocumentSession session, DateTimeOffset now, CancellationToken cancellation)
    {
        var checkpoint = await session.LoadAsync<ScanCheckpoint>(session.TenantId, cancellation);
        if (checkpoint is { CasesAreCurrent: false })
        {
            await FollowAlertsAsync(session, now, cancellation);
            session.Store(checkpoint with { CasesAreCurrent = true });
            await session.SaveChangesAsync(cancellation);
        }

        var overdue = await CaseRows.FindAsync(session, new(RemindOn: Case.DayOf(now)), cancellation);
        await CommitAsync(session.TenantId, overdue.Select(late => Reminder(late, now)), cancellation);
    }

    private static CaseUpdate Reminder(Case late, DateTimeOffset now) =>
        CaseUpdate.Of(late, [new CaseFellOverdue(late.Due!.Value) { By = AlertEvent.Scan, At = now }]);

    private async Task FollowAlertsAsync(IQuerySession session, DateTimeOffset now, CancellationToken cancellation)
    {
        var serializer = session.DocumentStore.Options.Serializer();
        var alerts = await session.RowsAsync(
            SelectOpenAlerts, [session.TenantId], row => serializer.FromJson<OpenAlert>(row, 0), cancellation);
        var bySubject = alerts.ToLookup(
            alert => CaseSubject.Of(alert.Enterprise, alert.Cohort, alert.Group, alert.Cell), alert => alert.ForCase());

        var cases = await CaseRows.FindAsync(session, new(), cancellation);
        var ended = cases.SelectMany(known => known.Alerts).Select(alert => alert.Id).Except(alerts.Select(alert => alert.Id));
        var flaggedEnds = await session.RowsAsync(
            SelectFlaggedEnds, [session.TenantId, ended.ToArray()], row => row.GetGuid(0), cancellation);
        await CommitAsync(session.TenantId, CaseTracking.Updates(cases, bySubject, flaggedEnds.ToHashSet(), now), cancellation);
    }

    private async Task CommitAsync(string tenant, IEnumerable<CaseUpdate> updates, CancellationToken cancellation)
    {
        foreach (var chunk in updates.Chunk(CasesPerCommit))
            await writer.CommitAsync(tenant, chunk, cancellation);
    }

    /// <summary>The fields of a stored <see cref="Alert"/> that matter to its case.</summary>
    private sealed record OpenAlert(
        Guid Id, string Rule, string RuleName, AlertSeverity Severity, string? Enterprise, string Cohort, string? Group,
        ReviewCell? Cell, Worsening? Worsening)
    {
        public CaseAlert ForCase() => new(Id, Rule, RuleName, Severity, Worsening?.To);
    }
}
