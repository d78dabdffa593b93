using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>A subscription as it is sent. In a change, a field that is left out keeps its value.</summary>
/// <param name="Url">For a webhook.</param>
/// <param name="Address">For e-mail.</param>
/// <param name="Rules">The ids of the rules to hear of. Left out, or empty, it is every rule.</param>
/// <param name="MinSeverity">The least severity to hear of.</param>
/// <param name="Digest">For e-mail: after each scan, unless set.</param>
/// <param name="IncludeOpen">Whether the next scan should send it every alert that is already open.</param>
public sealed record SubscriptionBody(
    Channel? Channel = null, string? Url = null, string? Address = null, string[]? Rules = null, AlertSeverity? MinSeverity = null,
    DigestEvery? Digest = null, bool? Enabled = null, bool? IncludeOpen = null)
{
    internal Answer<Subscription> AppliedTo(Subscription current, AlertSettings alertSettings, DeliverySettings settings)
    {
        var isWebhook = current.Channel == Subscriptions.Channel.Webhook;
        var target = (isWebhook ? Url : Address)?.Trim() ?? current.Target;
        var failure = this switch
        {
            _ when (Channel ?? current.Channel) != current.Channel => Failure.Invalid("channel", "A subscription's channel cannot change."),
            { Address: not null } when isWebhook => Failure.Invalid("address", "address is for e-mail; a webhook takes url."),
            { Digest: not null } when isWebhook => Failure.Invalid("digest", "digest is for e-mail; a webhook gets each alert at once."),
            { Url: not null } when !isWebhook => Failure.Invalid("url", "url is for a webhook; e-mail takes address."),
            { Rules: { } rules } when Array.Exists(rules, id => alertSettings.Find(id) is null) =>
                Failure.Invalid("rules", $"rules must be among: {string.Join(", ", alertSettings.Rules.Select(versioned => versioned.Rule.Id))}."),
            _ => isWebhook ? CheckUrl(target, settings) : CheckAddress(target),
        };
        if (failure is not null)
            return failure;
        if (Enabled == true && current.Stopped == Stop.Unsubscribed && target == current.Target)
            return Failure.Conflict("Its recipient has unsubscribed. If they want alerts again, make a new subscription.");
        return current with
        {
            Target = target,

            // The former recipient's link must not stop the new one's alerts.
            Secret = isWebhook || target == current.Target ? current.Secret : Subscription.NewSecret(current.Channel),
            Rules = Rules is null ? current.Rules : Rules is [] ? null : [.. Rules.Distinct()],
            MinSeverity = MinSeverity ?? current.MinSeverity,
            MissedSince = IncludeOpen == true ? DateTimeOffset.UnixEpoch : current.MissedSince,
            Digest = Digest ?? current.Digest,
            Stopped = Enabled switch { true => null, false => current.Stopped ?? Stop.TurnedOff, _ => current.Stopped },
        };
    }

    private static Failure? CheckUrl(string text, DeliverySettings settings) =>
        text.Length > 2_000 || text.Any(char.IsControl) || !Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https")
            ? Failure.Invalid("url", "url must be an http or https address, such as https://example.org/alerts.")
        : url.UserInfo.Length > 0 ? Failure.Invalid("url", "url must not hold a user name or password. Check the signature instead.")
        : !settings.AllowPrivateAddresses && PublicAddresses.IsPlainlyPrivate(url)
            ? Failure.Invalid("url", "url is a private, loopback or link-local address, which the operator has not allowed.")
        : null;

    private static Failure? CheckAddress(string text) => EmailAddress.IsValid(text)
        ? null
        : Failure.Invalid("address", "address must be one e-mail address, such as name@example.org.");
}
