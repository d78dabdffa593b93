using System.Text.Json.Serialization;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <param name="Rules">Null for every rule.</param>
/// <param name="Stopped">Why it is not enabled.</param>
/// <param name="Notice">Why it will get nothing, though it is enabled.</param>
/// <param name="LastDelivery">The newest message to it.</param>
public sealed record SubscriptionView(
    Guid Id, Channel Channel, string? Url, string? Address, string[]? Rules, AlertSeverity MinSeverity, DigestEvery? Digest, bool Enabled,
    Stop? Stopped, string? Notice, Author Owner, DateTimeOffset CreatedAt, DeliveryView? LastDelivery)
{
    /// <summary>A webhook's signing secret, shown only when it is new.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Secret { get; init; }

    internal static SubscriptionView Of(Subscription subscription, DeliverySettings settings, Outgoing? last = null)
    {
        var isWebhook = subscription.Channel == Channel.Webhook;
        var (url, address) = isWebhook ? (subscription.Target, null) : ((string?)null, subscription.Target);
        return new(
            subscription.Id, subscription.Channel, url, address, subscription.Rules, subscription.MinSeverity,
            isWebhook ? null : subscription.Digest, subscription.Stopped is null, subscription.Stopped,
            isWebhook || settings.EmailIsOn ? null : DeliverySettings.EmailIsOff, subscription.Owner, subscription.CreatedAt,
            last is null ? null : DeliveryView.Of(last));
    }
}

/// <param name="Id">A webhook's <c>webhook-id</c> is <c>msg_</c> and this, without hyphens.</param>
/// <param name="Type">alert.raised, alert.resolved, digest or test.</param>
public sealed record DeliveryView(
    Guid Id, string Type, Guid? Alert, DeliveryStatus Status, DateTimeOffset CreatedAt, DateTimeOffset? NextAttemptAt,
    IReadOnlyList<Attempt> Attempts)
{
    internal static DeliveryView Of(Outgoing message) =>
        new(message.Id, message.Type, message.Alert, message.Status, message.CreatedAt, message.NextAttemptAt, message.Attempts);
}
