using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>A subscription as it is sent. In a change, a field that is left out keeps its value.</summary>
/// <param name="Url">For a webhook.</param>
/// <param name="Address">For e-mail.</param>
/// <param name="Rules">The ids of the rules to hear of. Left out, or empty, it is every rule.</param>
/// <param name="MinSeverity">The least severity to hear of.</param>
/// <param name="Digest">For e-mail: after each scan, unless set.</param>
/// <param name="IncludeOpen">Whether the next scan should send it every alert, or every case, that is already open.</param>
/// <param name="IncludeWorsened">Whether to hear when an alert gets much worse. Unless set, e-mail does and a webhook does not.</param>
/// <param name="About">alerts (the default), cases, or own_cases for those that its owner owns. It cannot be changed later.</param>
public sealed record SubscriptionBody(
    Channel? Channel = null, string? Url = null, string? Address = null, string[]? Rules = null, AlertSeverity? MinSeverity = null,
    DigestEvery? Digest = null, bool? Enabled = null, bool? IncludeOpen = null, bool? IncludeWorsened = null, Interest? About = null)
{
    /// <param name="channel">The channel of <paramref name="current"/>.</param>
    internal Answer<Subscription> ApplyTo(Subscription current, IChannel channel, AlertSettings alertSettings)
    {
        if (Channel is not null && Channel != current.Channel)
            return Failure.Invalid("channel", "subscription-channel-fixed", "A subscription's channel cannot change.");
        if (About is not null && About != current.About)
            return Failure.Invalid("about", "subscription-about-fixed", "What a subscription is about cannot change. Make a new one.");
        if (IncludeWorsened == false && current.About != Interest.Alerts)
        {
            return Failure.Invalid(
                "include_worsened", "cases-always-tell-worsening", "A subscription to cases always hears of alerts that get much worse.");
        }

        var target = channel.TargetIn(this)?.Trim() ?? current.Target;
        var failure = channel.CheckFields(this) ?? CheckRules(alertSettings) ?? channel.CheckTarget(target);
        if (failure is not null)
            return failure;

        var targetChanged = target != current.Target;
        if (Enabled == true && current.Stopped == StopReason.Unsubscribed && !targetChanged)
        {
            return Failure.Conflict(
                "subscription-unsubscribed", "Its recipient has unsubscribed. If they want alerts again, make a new subscription.");
        }

        // The former recipient's unsubscribe link must not stop the new recipient's alerts.
        var needsNewSecret = targetChanged && !channel.SignsMessages;
        return current with
        {
            Target = target,
            Secret = needsNewSecret ? channel.NewSecret() : current.Secret,
            Rules = Rules switch
            {
                null => current.Rules,
                [] => null,
                _ => [.. Rules.Distinct()],
            },
            MinSeverity = MinSeverity ?? current.MinSeverity,
            IncludeWorsened = IncludeWorsened ?? current.IncludeWorsened,
            MissedSince = IncludeOpen == true ? Subscription.Always : current.MissedSince,
            ResendsOpen = IncludeOpen == true || current.ResendsOpen,
            Digest = Digest ?? current.Digest,
            Stopped = Enabled switch
            {
                true => null,
                false => current.Stopped ?? StopReason.TurnedOff,
                null => current.Stopped,
            },
        };
    }

    private Failure? CheckRules(AlertSettings alertSettings)
    {
        if (Rules is null || Array.TrueForAll(Rules, id => alertSettings.Find(id) is not null))
            return null;
        var known = alertSettings.Rules.Select(versioned => versioned.Rule.Id);
        return Failure.Invalid("rules", "subscription-rules-unknown", $"rules must be among: {known}.");
    }
}
