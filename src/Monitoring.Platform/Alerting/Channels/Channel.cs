namespace Monitoring.Platform.Alerting.Channels;

public enum Channel
{
    Webhook,
    Email,
}
