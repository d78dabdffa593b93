using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Alerts;

public enum AlertStatus
{
    Raised,
    Acknowledged,
    Resolved,
}

/// <param name="Enterprise">Null if it is about the cohort.</param>
/// <param name="Period">The quarter for which it was raised.</param>
/// <param name="HeldIn">The latest quarter in which the condition held.</param>
/// <param name="Message">All this in plain words.</param>
/// <param name="Muted">Whether a mute covers it now.</param>
public sealed record AlertView(
    Guid Id, string Rule, string RuleName, AlertSeverity Severity, string? Enterprise, string? Name, string Cohort, Quarter Period,
    Quarter HeldIn, AlertStatus Status, Cause Cause, string Message, Evidence Evidence, DateTimeOffset RaisedAt,
    Acknowledgement? Acknowledgement, Resolution? Resolution, bool Muted)
{
    internal static AlertView Of(Alert alert, bool muted = false) => new(
        alert.Id, alert.Rule, alert.RuleName, alert.Severity, alert.Enterprise, alert.Name, alert.Cohort, alert.Period, alert.HeldIn,
        StatusOf(alert), alert.Cause, AlertWording.Message(alert), alert.Evidence, alert.RaisedAt,
        alert.Acknowledgement, alert.Resolution, muted);

    internal static AlertView Of(Alert alert, AlertSettings alertSettings, DateTimeOffset now) =>
        Of(alert, alertSettings.Mutes.Exists(mute => mute.Covers(alert, now)));

    private static AlertStatus StatusOf(Alert alert) => alert switch
    {
        { Resolution: not null } => AlertStatus.Resolved,
        { Acknowledgement: not null } => AlertStatus.Acknowledged,
        _ => AlertStatus.Raised,
    };
}
