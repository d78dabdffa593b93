using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>A subscription that is on, with the rights that its owner has now.</summary>
internal sealed record Subscriber(Subscription Subscription, Caller Owner)
{
    public bool Wants(Alert alert) => Subscription.Wants(alert.Rule, alert.Severity) && MaySee(alert);

    public bool MaySee(Alert alert) => Alert.IsVisible(alert.Enterprise, Owner);
}
