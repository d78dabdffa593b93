using System.Globalization;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Web.Alerts;

namespace Monitoring.Web.Tests.Alerts;

public sealed class SubscriptionStateTests
{
    [Theory]
    [InlineData(null, null, "Active")]
    [InlineData(null, "E-mail is off.", "Gets nothing while e-mail is off")]
    [InlineData(StopReason.Unsubscribed, "E-mail is off.", "Unsubscribed")]
    public void A_subscription_is_called_active_only_if_something_can_reach_it(StopReason? stopped, string? notice, string expected)
    {
        CultureInfo.CurrentUICulture = new("en-GB");
        var subscription = new SubscriptionView(
            Guid.Empty, Channel.Email, Url: null, "a@example.org", Rules: null, AlertSeverity.Info, DigestEvery.Scan,
            Enabled: stopped is null, stopped, notice, new("id", "Name"), DateTimeOffset.UnixEpoch, LastDelivery: null);

        Assert.Equal(expected, SubscriptionCard.StateOf(subscription));
    }
}
