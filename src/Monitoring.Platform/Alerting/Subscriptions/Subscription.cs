using System.Buffers.Text;
using System.Security.Cryptography;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Subscriptions;

public enum Channel
{
    Webhook,
    Email,
}

/// <summary>How often e-mail goes out, if there is anything to say.</summary>
public enum DigestEvery
{
    Scan,
    Day,
    Week,
}

/// <summary>Why a subscription gets nothing.</summary>
public enum Stop
{
    TurnedOff,
    Unsubscribed,

    /// <summary>The receiver answered 410.</summary>
    Gone,

    /// <summary>Its owner's key was deleted, or its owner left the tenant.</summary>
    OwnerGone,
}

/// <summary>A secret that has been replaced, and still signs beside the new one so that the receiver has time to change.</summary>
public sealed record RetiredSecret(string Secret, DateTimeOffset Until);

/// <param name="Target">The webhook's URL, or the e-mail address.</param>
/// <param name="Secret">Signs webhooks; for e-mail, it is the token of the unsubscribe link.</param>
/// <param name="Owner">It gets only what this caller may see at the time.</param>
public sealed record Subscription(
    Guid Id, string Tenant, Channel Channel, string Target, string Secret, Author Owner, DateTimeOffset CreatedAt)
{
    private static readonly TimeOnly DigestTime = new(6, 0);

    /// <summary>Null for every rule.</summary>
    public string[]? Rules { get; init; }

    public AlertSeverity MinSeverity { get; init; }

    public DigestEvery Digest { get; init; }

    public RetiredSecret? Retired { get; init; }

    public Stop? Stopped { get; init; }

    /// <summary>Set if scans have passed it by since then. The first scan that finds it on tells it what it missed.</summary>
    public DateTimeOffset? MissedSince { get; init; }

    internal static string NewSecret(Channel channel) => channel == Channel.Webhook
        ? $"whsec_{Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))}"
        : Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(24));

    internal bool Wants(Alert alert, Caller owner) =>
        Rules?.Contains(alert.Rule) != false && alert.Severity >= MinSeverity && Alert.IsVisible(alert.Enterprise, owner);

    /// <summary>When the digest that tells of something goes out: at once, or at 06:00 UTC on the next day or Monday.</summary>
    internal DateTimeOffset DigestAfter(DateTimeOffset happened)
    {
        if (Digest == DigestEvery.Scan)
            return happened;
        var due = new DateTimeOffset(DateOnly.FromDateTime(happened.UtcDateTime), DigestTime, TimeSpan.Zero);
        while (due <= happened || (Digest == DigestEvery.Week && due.DayOfWeek != DayOfWeek.Monday))
            due = due.AddDays(1);
        return due;
    }
}
