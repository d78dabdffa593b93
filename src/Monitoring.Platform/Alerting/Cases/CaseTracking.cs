using Monitoring.Platform.Alerting.Alerts;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>
/// Decides what becomes of cases, given the alerts that are open. It compares two states, and follows no events, so doing it twice
/// changes nothing, and alerts that are older than their case need nothing special.
/// </summary>
internal static class CaseTracking
{
    /// <param name="flaggedEnds">The resolved alerts whose end rests on a flagged statement.</param>
    public static IEnumerable<CaseUpdate> Updates(
        IEnumerable<Case> cases, ILookup<CaseSubject, CaseAlert> openAlerts, HashSet<Guid> flaggedEnds, DateTimeOffset now)
    {
        var withCase = new HashSet<CaseSubject>();
        foreach (var stored in cases)
        {
            withCase.Add(stored.Subject);
            if (EventsFor(stored, [.. openAlerts[stored.Subject]], flaggedEnds, now) is [_, ..] events)
                yield return CaseUpdate.Of(stored, events);
        }

        foreach (var alerts in openAlerts.Where(alerts => !withCase.Contains(alerts.Key)))
        {
            var opened = new CaseOpened(alerts.Key, [.. alerts]) { By = AlertEvent.Scan, At = now };
            yield return CaseUpdate.Opening(Guid.CreateVersion7(), opened);
        }
    }

    private static List<CaseEvent> EventsFor(Case stored, List<CaseAlert> open, HashSet<Guid> flaggedEnds, DateTimeOffset now)
    {
        if (Compare(stored.Alerts, open, flaggedEnds, now) is not { } changed)
            return [];

        if (!stored.IsOpen && changed.HasSomethingNew)
            return [changed, new CaseReopened { By = AlertEvent.Scan, At = now }];
        if (stored.IsOpen && open.Count == 0)
            return [changed, new CaseClosed(CaseOutcome.AlertsResolved) { By = AlertEvent.Scan, At = now }];
        return [changed];
    }

    /// <summary>Null if the case knows the alerts as they are.</summary>
    private static CaseAlertsChanged? Compare(
        IReadOnlyList<CaseAlert> known, List<CaseAlert> open, HashSet<Guid> flaggedEnds, DateTimeOffset now)
    {
        var different = open.Except(known).ToList();
        var resolved = known
            .ExceptBy(open.Select(alert => alert.Id), alert => alert.Id)
            .Select(alert => alert with { EndIsFlagged = flaggedEnds.Contains(alert.Id) })
            .ToList();
        if (different.Count + resolved.Count == 0)
            return null;

        var raised = new List<CaseAlert>();
        var worsened = new List<CaseAlert>();
        var amended = new List<CaseAlert>();
        foreach (var alert in different)
        {
            if (known.FirstOrDefault(earlier => earlier.Id == alert.Id) is not { } before)
                raised.Add(alert);
            else if (alert.WorsenedTo is not null && alert.WorsenedTo != before.WorsenedTo)
                worsened.Add(alert);
            else
                amended.Add(alert);
        }
        return new(raised, worsened, amended, resolved) { By = AlertEvent.Scan, At = now };
    }
}
