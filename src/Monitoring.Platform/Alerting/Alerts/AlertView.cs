using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Alerts;

public enum AlertStatus
{
    Raised,
    Acknowledged,
    Resolved,
}

/// <param name="Enterprise">Null if it is about the cohort, or about a group.</param>
/// <param name="Name">The name that the enterprise has now, or that of the group.</param>
/// <param name="Cohort">Empty if it is about a group.</param>
/// <param name="Period">The quarter for which it was raised.</param>
/// <param name="HeldIn">The latest quarter in which the condition held.</param>
/// <param name="Message">All this in plain words.</param>
/// <param name="Acknowledgement">The latest one.</param>
/// <param name="Muted">Whether a mute covers it now.</param>
public sealed record AlertView(
    Guid Id, string Rule, string RuleName, AlertSeverity Severity, string? Enterprise, string? Name, string Cohort, Quarter Period,
    Quarter HeldIn, AlertStatus Status, Cause Cause, string Message, Evidence Evidence, DateTimeOffset RaisedAt,
    Acknowledgement? Acknowledgement, Resolution? Resolution, bool Muted)
{
    /// <summary>The group whose consolidated statement it is about. Left out of any other alert.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }

    /// <summary>Left out unless it is about a cell of the review.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReviewCell? Cell { get; init; }

    /// <summary>Every acknowledgement, oldest first. A webhook's message leaves them out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Acknowledgement>? Acknowledgements { get; init; }

    /// <summary>The latest time that it got much worse. Left out if it never has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Worsening? Worsening { get; init; }

    /// <summary>Every time that it got much worse, oldest first. A webhook's message leaves them out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Worsening>? Worsenings { get; init; }

    /// <summary>Every time that a new calendar moved its due date, oldest first. A webhook's message leaves them out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DueDateChange>? DueDateChanges { get; init; }

    /// <summary>Its reading on later or restated figures. Left out while the evidence has the latest.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AlertReading? Latest { get; init; }

    internal static AlertView Of(Alert alert, bool muted = false) => new(
        alert.Id, alert.Rule, alert.RuleName, alert.Severity, alert.Enterprise, alert.Name, alert.Cohort, alert.Period, alert.HeldIn,
        StatusOf(alert), alert.Cause, AlertWording.Message(alert), alert.Evidence, alert.RaisedAt,
        alert.Acknowledgement, alert.Resolution, muted)
    {
        Group = alert.Group,
        Cell = alert.Cell,
        Worsening = alert.Worsening,
        Latest = alert.LatestReading,
    };

    /// <summary>The alerts as the API and the pages show them, in the same order.</summary>
    internal static async Task<List<AlertView>> LoadAsync(
        IQuerySession session, IReadOnlyList<Alert> alerts, DateTimeOffset now, CancellationToken cancellation)
    {
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        var mutes = await MutesInForce.LoadAsync(session, alertSettings, alerts, now, cancellation);
        var names = await CurrentNames.LoadAsync(session, alerts, cancellation);
        var streams = await AlertStreams.EventsAsync(session, alerts.Select(alert => alert.Id), cancellation);
        return [.. alerts.Select(ViewOf)];

        AlertView ViewOf(Alert alert)
        {
            AlertEvent[] events = [.. streams[alert.Id]];
            var history = events.Length > 1 ? AlertHistory.Of(alert.Id, events) : new();
            return Of(names.Apply(AlertStreams.WithDetails(alert, events)), mutes.Covers(alert)) with
            {
                Acknowledgements = history.Acknowledgements,
                Worsenings = history.Worsenings,
                DueDateChanges = history.DueDateChanges,
            };
        }
    }

    internal static async Task<AlertView> LoadAsync(IQuerySession session, Alert alert, DateTimeOffset now, CancellationToken cancellation)
    {
        var views = await LoadAsync(session, [alert], now, cancellation);
        return views[0];
    }

    private static AlertStatus StatusOf(Alert alert) => alert switch
    {
        { Resolution: not null } => AlertStatus.Resolved,
        { Acknowledgement: not null } => AlertStatus.Acknowledged,
        _ => AlertStatus.Raised,
    };
}
