using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Records one scan's events, each in the same transaction as the messages that tell of it.</summary>
/// <param name="followed">Every alert that is open or untold, by id. It is kept up to date.</param>
internal sealed class AlertWriter(DeliveryBatch batch, IReadOnlyList<Mute> mutes, Dictionary<Guid, Alert> followed, DateTimeOffset now)
{
    /// <summary>A long transaction would stall the projection.</summary>
    private const int EventsPerCommit = 500;

    private int uncommitted;

    public DateTimeOffset Now => now;

    public int Raised { get; private set; }

    public int Resolved { get; private set; }

    /// <summary>When time alone will next change something.</summary>
    public DateTimeOffset? NextDeadline { get; private set; }

    public void LookAgainAt(DateTimeOffset time) => NextDeadline = NextDeadline < time ? NextDeadline : time;

    public void Raise(Rule rule, EnterpriseView? enterprise, string cohort, Quarter period, Cause cause, Evidence evidence)
    {
        var id = Guid.CreateVersion7(now);
        var raised = new AlertRaised(rule.Id, rule.Name, rule.Severity, enterprise?.Code, enterprise?.Name, cohort, period, cause, evidence)
        {
            By = AlertEvent.Scan,
            At = now,
        };
        var alert = followed[id] = Alert.Start(batch.Session, id, raised with { Muted = IsMuted(Alert.From(id, raised)) });
        (Raised, uncommitted) = (Raised + 1, uncommitted + 1);
        if (!alert.Untold)
            batch.Tell(alert);
    }

    /// <summary>The alert under its rule's present name and severity. Those who only now want it are told.</summary>
    public Alert Relabelled(Alert open, Rule rule)
    {
        if ((open.RuleName, open.Severity) == (rule.Name, rule.Severity))
            return open;
        Record(open, new AlertRelabelled(rule.Name, rule.Severity) { By = AlertEvent.Scan, At = now });
        if (!open.Untold)
            batch.Tell(followed[open.Id], before: open);
        return followed[open.Id];
    }

    public void Resolve(Alert open, Ending ending, Cause cause, Quarter? period = null) =>
        Record(open, new AlertResolved(ending, cause, period) { By = AlertEvent.Scan, At = now });

    public void Record(Alert alert, AlertEvent change)
    {
        if (change is AlertResolved end)
            (change, Resolved) = (end with { Muted = alert.Untold || IsMuted(alert) }, Resolved + 1);
        followed[alert.Id] = alert.Record(batch.Session, change);
        uncommitted++;
        if (change is AlertResolved { Muted: false } or AlertUnmuted)
            batch.Tell(followed[alert.Id]);
    }

    /// <summary>Tells what ended mutes had kept back, and notes when the others end, and when lapsed alerts will have settled.</summary>
    public async Task FollowUpAsync(CancellationToken cancellation)
    {
        foreach (var alert in followed.Values.Where(alert => alert.Untold && !IsMuted(alert)).ToList())
        {
            Record(alert, new AlertUnmuted { By = AlertEvent.Scan, At = now });
            await CommitIfFullAsync(cancellation);
        }

        var settled = followed.Values.Where(alert => alert is { Resolution: null, Lapse: not null })
            .Select(alert => alert.Lapse!.At + AlertTransitions.SettlingTime);
        foreach (var time in settled.Concat(mutes.Select(mute => mute.Until)).Where(time => time > now))
            LookAgainAt(time);
    }

    public async Task CommitIfFullAsync(CancellationToken cancellation)
    {
        if (uncommitted < EventsPerCommit)
            return;
        await batch.CommitAsync(cancellation);
        uncommitted = 0;
    }

    private bool IsMuted(Alert alert) => mutes.Any(mute => mute.Covers(alert, now));
}
