using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Channels.Webhooks;

[SettingsSection("Webhooks")]
internal sealed class WebhookOptions
{
    /// <summary>Off by default, since a tenant could otherwise use a webhook to reach the networks behind this node.</summary>
    public bool AllowPrivateAddresses { get; set; }
}
