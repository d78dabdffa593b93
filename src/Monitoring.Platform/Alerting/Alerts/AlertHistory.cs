namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>A change of the filing calendar that moved an open alert's due date.</summary>
public sealed record DueDateChange(DateOnly From, DateOnly To, DateTimeOffset At);

/// <summary>What can happen to an alert many times, oldest first. The stored alert keeps only the latest of each.</summary>
internal sealed class AlertHistory
{
    public List<Acknowledgement> Acknowledgements { get; } = [];

    public List<Worsening> Worsenings { get; } = [];

    public List<DueDateChange> DueDateChanges { get; } = [];

    /// <param name="events">The alert's whole stream, in order.</param>
    public static AlertHistory Of(Guid id, AlertEvent[] events)
    {
        var history = new AlertHistory();
        var alert = Alert.From(id, (AlertRaised)events[0]);
        foreach (var change in events.Skip(1))
        {
            var changed = alert.After(change);
            if (change is AlertAcknowledged)
                history.Acknowledgements.Add(changed.Acknowledgement!);
            else if (change is AlertWorsened)
                history.Worsenings.Add(changed.Worsening!);
            else if (alert.Evidence.Due is { } from && changed.Evidence.Due is { } to && from != to)
                history.DueDateChanges.Add(new(from, to, change.At));
            alert = changed;
        }

        return history;
    }
}
