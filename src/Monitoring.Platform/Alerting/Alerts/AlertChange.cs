namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>What subscribers are told of an alert, in the order in which it can happen.</summary>
internal enum AlertChange
{
    Raised,
    Worsened,
    Resolved,
}
