using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Records the events of one scan, each in the same transaction as the messages about it.</summary>
/// <param name="stored">Every alert that is open, or whose notification is pending, when the scan starts.</param>
internal sealed class AlertWriter(
    DeliveryBatch batch, MutesInForce mutes, EndingFlags endingFlags, IEnumerable<Alert> stored, DateTimeOffset now)
{
    /// <summary>The projection cannot pass events that are not yet committed, so a long transaction would stall it.</summary>
    private const int EventsPerCommit = 500;

    /// <summary>The latest state of each stored alert, and of each that this scan has raised.</summary>
    private readonly Dictionary<Guid, Alert> alerts = stored.ToDictionary(alert => alert.Id);

    private int uncommitted;
    private DateTimeOffset? earliestDeadline;

    public DateTimeOffset Now => now;

    public int Raised { get; private set; }

    public int Resolved { get; private set; }

    /// <param name="enterprise">Null if the alert is about the cohort.</param>
    public void Raise(Rule rule, EnterpriseView? enterprise, CohortId cohort, Quarter period, Cause cause, Evidence evidence)
    {
        Start(new(rule.Id, rule.Name, rule.Severity, enterprise?.Code, enterprise?.Name, cohort.Text, period, cause, evidence)
        {
            By = AlertEvent.Scan,
            At = now,
        });
    }

    /// <summary>The group's name is the alert's too, so that a program which knows nothing of groups can say whom it is about.</summary>
    public void RaiseForGroup(Rule rule, string group, Quarter period, Cause cause, Evidence evidence)
    {
        Start(new(rule.Id, rule.Name, rule.Severity, Enterprise: null, Name: group, Cohort: "", period, cause, evidence)
        {
            Group = group,
            By = AlertEvent.Scan,
            At = now,
        });
    }

    /// <summary>The alert is named for the cell, as one about a group is for the group.</summary>
    public void RaiseForCell(Rule rule, ReviewCell cell, Quarter period, Cause cause, Evidence evidence)
    {
        var name = CellWording.Name(cell);
        Start(new(rule.Id, rule.Name, rule.Severity, Enterprise: null, name, Alert.CohortOf(cell), period, cause, evidence)
        {
            Cell = cell,
            By = AlertEvent.Scan,
            At = now,
        });
    }

    /// <summary>Records that the condition still holds, with that reading.</summary>
    public void Hold(Alert open, Reading reading) =>
        Record(open, new AlertHeld(reading.Period, reading.Value.FiniteOrNull()) { By = AlertEvent.Scan, At = now });

    /// <summary>
    /// Gives the alert the present name and severity of its rule, and notifies those who want it only at the new severity.
    /// </summary>
    public Alert Relabel(Alert open, Rule rule)
    {
        if (open.RuleName == rule.Name && open.Severity == rule.Severity)
            return open;

        var relabelled = Append(open, new AlertRelabelled(rule.Name, rule.Severity) { By = AlertEvent.Scan, At = now });
        if (!open.NotificationPending)
            batch.Notify(relabelled, AlertChange.Raised, before: open);
        return relabelled;
    }

    /// <summary>
    /// If a mute has kept back the raising, that message will tell of this too. Otherwise this one is queued, and a mute holds it there.
    /// </summary>
    public void Worsen(Alert open, AlertReading reading)
    {
        var worsened = Append(open, new AlertWorsened(reading) { By = AlertEvent.Scan, At = now });
        if (!open.NotificationPending)
            batch.Notify(worsened, AlertChange.Worsened);
    }

    public void Resolve(Alert open, Ending ending, Cause cause, Quarter? period = null, double? value = null) =>
        Record(open, new AlertResolved(ending, cause, period, value) { By = AlertEvent.Scan, At = now });

    /// <summary>Records a change to an open alert. Subscribers are notified only if the change resolves it.</summary>
    public void Record(Alert open, AlertEvent change)
    {
        if (change is not AlertResolved resolution)
        {
            Append(open, change);
            return;
        }

        var muted = open.NotificationPending || IsMuted(open);
        var resolved = Append(open, resolution with { Muted = muted, Flags = endingFlags.For(open, resolution) });
        Resolved++;
        if (!muted)
            batch.Notify(resolved, AlertChange.Resolved);
    }

    /// <summary>Sends the notifications that were kept back by mutes which have now ended.</summary>
    public async Task NotifyOfUnmutedAsync(CancellationToken cancellation)
    {
        var unmuted = alerts.Values.Where(alert => alert.NotificationPending && !IsMuted(alert)).ToList();
        foreach (var alert in unmuted)
        {
            var notified = Append(alert, new AlertUnmuted { By = AlertEvent.Scan, At = now });
            batch.Notify(notified, notified.Resolution is null ? AlertChange.Raised : AlertChange.Resolved);
            await CommitIfFullAsync(cancellation);
        }
    }

    /// <summary>Asks for a scan at that time, even if no event has come by then.</summary>
    public void ScanAgainAt(DateTimeOffset time)
    {
        if (earliestDeadline is null || time < earliestDeadline)
            earliestDeadline = time;
    }

    /// <summary>The first time at which a statement becomes overdue, a mute ends, or a lapsed alert is due to resolve.</summary>
    public DateTimeOffset? NextDeadline()
    {
        var recoveries = alerts.Values
            .Where(alert => alert is { Resolution: null, Lapse: not null })
            .Select(alert => alert.Lapse!.At + AlertTransitions.RecoveryDelay);
        foreach (var time in recoveries.Concat(mutes.Ends).Where(time => time > now))
            ScanAgainAt(time);
        return earliestDeadline;
    }

    public async Task CommitIfFullAsync(CancellationToken cancellation)
    {
        if (uncommitted < EventsPerCommit)
            return;
        await endingFlags.CommitAsync(cancellation);
        await batch.CommitAsync(cancellation);
        uncommitted = 0;
    }

    private void Start(AlertRaised raised)
    {
        var id = Guid.CreateVersion7(now);
        var muted = IsMuted(Alert.From(id, raised));
        var alert = AlertStreams.Start(batch.Session, id, raised with { Muted = muted });
        alerts[id] = alert;
        uncommitted++;
        Raised++;

        if (!muted)
            batch.Notify(alert, AlertChange.Raised);
    }

    private Alert Append(Alert alert, AlertEvent change)
    {
        var changed = AlertStreams.Append(batch.Session, alert, change);
        alerts[alert.Id] = changed;
        uncommitted++;
        return changed;
    }

    private bool IsMuted(Alert alert) => mutes.Covers(alert);
}
