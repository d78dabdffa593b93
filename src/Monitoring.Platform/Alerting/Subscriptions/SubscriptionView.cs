using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Channels;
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
    StopReason? Stopped, string? Notice, Author Owner, DateTimeOffset CreatedAt, DeliveryView? LastDelivery)
{
    public Interest About { get; init; }

    /// <summary>The group whose board packs it gets. Left out unless it is about packs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }

    /// <summary>Whether it is told when an alert gets much worse.</summary>
    public bool IncludeWorsened { get; init; }

    /// <summary>True in the answer to a request that repeated this subscription, and so made none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Existing { get; init; }

    /// <summary>A webhook's signing secret, shown only in the answer to subscribing or to replacing it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Secret { get; init; }

    /// <summary>Until when the secret that was last replaced also signs. Left out if the secret has never been replaced.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? FormerSecretUntil { get; init; }

    /// <summary><see cref="Notice"/> as a code and arguments, for pages.</summary>
    [JsonIgnore]
    public UserMessage? NoticeMessage { get; init; }

    internal static SubscriptionView Of(Subscription subscription, IChannel channel, OutgoingMessage? newest = null)
    {
        var view = new SubscriptionView(
            subscription.Id,
            subscription.Channel,
            Url: null,
            Address: null,
            subscription.Rules,
            subscription.MinSeverity,
            Digest: null,
            Enabled: subscription.Stopped is null,
            subscription.Stopped,
            Notice: channel.WhyOff?.Text,
            subscription.Owner,
            subscription.CreatedAt,
            LastDelivery: newest is null ? null : DeliveryView.Of(newest))
        {
            About = subscription.About,
            Group = subscription.Group,
            IncludeWorsened = subscription.WantsWorsenings(channel),
            FormerSecretUntil = subscription.Retired?.Until,
            NoticeMessage = channel.WhyOff,
        };
        return channel.Describe(subscription, view);
    }
}
