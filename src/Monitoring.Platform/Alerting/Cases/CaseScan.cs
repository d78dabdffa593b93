using Marten;
using Marten.Patching;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Scans;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>
/// The part of a scan that follows the rules: it brings the cases up to date with the alerts, and with the day. The caller holds the
/// <see cref="ScanLock"/>.
/// </summary>
public sealed class CaseScan(IDocumentStore store, CaseWriter writer)
{
    /// <param name="changed">The subjects whose alerts this scan has changed.</param>
    /// <param name="wereCurrent">Whether the cases were up to date before it. If not, every subject is compared.</param>
    internal async Task FollowAlertsAsync(
        string tenant, IEnumerable<CaseSubject> changed, bool wereCurrent, DateTimeOffset now, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var ofOthers = await AlertRows.ForCasesOfOthersAsync(session, cancellation);
        var subjects = wereCurrent
            ? changed
            : changed.Union(await AllSubjectsAsync(session, ofOthers.Select(alerts => alerts.Key), cancellation));
        await AlertLock.InBatchesAsync(
            store, tenant, subjects, (own, batch, token) => FollowAsync(own, batch, ofOthers, now, token), cancellation);

        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        alertLock.Session.Patch<ScanCheckpoint>(tenant).Set(checkpoint => checkpoint.CasesAreCurrent, true);
        await alertLock.Session.SaveChangesAsync(cancellation);
    }

    internal async Task RemindOfOverdueAsync(string tenant, DateTimeOffset now, CancellationToken cancellation)
    {
        var today = Case.DayOf(now);
        await using var session = store.QuerySession(tenant);
        var overdue = await CaseRows.IdsToRemindOfAsync(session, today, cancellation);
        await AlertLock.InBatchesAsync(store, tenant, overdue, RemindAsync, cancellation);

        async Task RemindAsync(IDocumentSession own, Guid[] ids, CancellationToken token)
        {
            var stillOverdue = await CaseRows.FindAsync(own, new(ids, RemindOn: today), token);
            await writer.CommitAsync(tenant, stillOverdue.ConvertAll(late => Reminder(late, now)), token);
        }
    }

    private static CaseUpdate Reminder(Case late, DateTimeOffset now) =>
        CaseUpdate.Of(late, [new CaseFellOverdue(late.Due!.Value) { By = AlertEvent.Scan, At = now }]);

    /// <summary>Those that have an open alert or a case.</summary>
    private static async Task<List<CaseSubject>> AllSubjectsAsync(
        IQuerySession session, IEnumerable<CaseSubject> others, CancellationToken cancellation)
    {
        var codes = await AlertRows.AlertedEnterprisesAsync(session, cancellation);
        var withCase = await CaseRows.SubjectsAsync(session, cancellation);
        return [.. codes.Select(code => new CaseSubject(SubjectKind.Enterprise, code)), .. others, .. withCase];
    }

    /// <param name="ofOthers">The open alerts of every subject that is no enterprise.</param>
    private async Task FollowAsync(
        IQuerySession session, CaseSubject[] subjects, ILookup<CaseSubject, CaseAlert> ofOthers, DateTimeOffset now,
        CancellationToken cancellation)
    {
        string[] codes = [.. subjects.Where(subject => subject.Kind == SubjectKind.Enterprise).Select(subject => subject.Id)];
        var ofEnterprises = await AlertRows.ForCasesOfAsync(session, codes, cancellation);
        var open = subjects
            .SelectMany(subject => ofEnterprises[subject].Concat(ofOthers[subject]), (subject, alert) => (Subject: subject, Alert: alert))
            .ToLookup(pair => pair.Subject, pair => pair.Alert);

        var cases = await CaseRows.OfSubjectsAsync(session, subjects, cancellation);
        var ended = cases.SelectMany(known => known.Alerts.Select(alert => alert.Id).Except(open[known.Subject].Select(alert => alert.Id)));
        var flaggedEnds = await AlertRows.FlaggedEndsAsync(session, [.. ended], cancellation);
        await writer.CommitAsync(session.TenantId, [.. CaseTracking.Updates(cases, open, [.. flaggedEnds], now)], cancellation);
    }
}
