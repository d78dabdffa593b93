using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Subscriptions;

/// <summary>How often e-mail goes out, if there is anything to say.</summary>
public enum DigestEvery
{
    Scan,
    Day,
    Week,
}

/// <summary>What a subscription's messages are about.</summary>
public enum Interest
{
    Alerts,

    /// <summary>Every change of every case.</summary>
    Cases,

    /// <summary>The cases that its owner owns: what others do to them, what is new in them, and that they are overdue.</summary>
    OwnCases,

    /// <summary>A group's board packs. The group's mailing makes such a subscription, and it cannot be made or changed by itself.</summary>
    Packs,
}

/// <summary>Why a subscription gets nothing.</summary>
[SchemaName("Stop")]
public enum StopReason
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

/// <summary>A standing request for messages about alerts or cases, as it is stored.</summary>
/// <param name="Target">Where the channel sends to: a URL, or an e-mail address.</param>
/// <param name="Secret">For a webhook, the signing key. For e-mail, the token in the unsubscribe link.</param>
/// <param name="Owner">The subscription gets only what this key or person may see at the time of sending.</param>
public sealed record Subscription(
    Guid Id, string Tenant, Channel Channel, string Target, string Secret, Author Owner, DateTimeOffset CreatedAt)
{
    /// <summary>As <see cref="MissedSince"/>, it has the next scan send the alerts that are already open.</summary>
    internal static readonly DateTimeOffset Always = DateTimeOffset.UnixEpoch;

    private static readonly TimeOnly DigestTime = new(6, 0);

    public Interest About { get; init; }

    /// <summary>The group whose board packs it gets. Null unless it is about packs.</summary>
    public string? Group { get; init; }

    /// <summary>Null for every rule.</summary>
    public string[]? Rules { get; init; }

    public AlertSeverity MinSeverity { get; init; }

    public DigestEvery Digest { get; init; }

    /// <summary>Whether it is told when an alert gets much worse. Null if its owner left that to the channel's default.</summary>
    public bool? IncludeWorsened { get; init; }

    public RetiredSecret? Retired { get; init; }

    public StopReason? Stopped { get; init; }

    /// <summary>The time of the first scan that skipped it. The first scan that finds it on again sends what it missed.</summary>
    public DateTimeOffset? MissedSince { get; init; }

    /// <summary>Whether the alerts that it missed are sent even if it has had them before.</summary>
    public bool ResendsOpen { get; init; }

    /// <summary>While it is being sent what it missed: the id of the last alert that has been looked at.</summary>
    public Guid? CaughtUpTo { get; init; }

    internal bool IsAboutCases => About is Interest.Cases or Interest.OwnCases;

    internal bool WantsWorsenings(IChannel channel) => About != Interest.Alerts || (IncludeWorsened ?? channel.SendsWorseningsByDefault);

    internal bool Wants(string rule, AlertSeverity severity) => (Rules is null || Rules.Contains(rule)) && severity >= MinSeverity;

    /// <summary>An owner is not told of what they did themselves, nor of alerts that bring nothing new.</summary>
    internal bool Wants(CaseEvent change) =>
        About == Interest.Cases || (change.By.Id != Owner.Id && change is not CaseAlertsChanged { HasSomethingNew: false });

    internal bool Follows(Case state) => About == Interest.Cases || state.Owner?.Id == Owner.Id;

    /// <summary>Whether it follows the case and, if it asks for certain rules or severities, one of these alerts has them.</summary>
    internal bool Covers(Case state, IEnumerable<CaseAlert> alerts)
    {
        var wantsEveryAlert = Rules is null && MinSeverity == AlertSeverity.Info;
        return Follows(state) && (wantsEveryAlert || alerts.Any(alert => Wants(alert.Rule, alert.Severity)));
    }

    /// <summary>Whether it has the same owner, and asks for the same messages at the same target.</summary>
    internal bool Repeats(Subscription other, IChannel channel) =>
        Owner.Id == other.Owner.Id
        && Channel == other.Channel
        && Target == other.Target
        && About == other.About
        && (Rules ?? []).ToHashSet().SetEquals(other.Rules ?? [])
        && MinSeverity == other.MinSeverity
        && Digest == other.Digest
        && WantsWorsenings(channel) == other.WantsWorsenings(channel);

    /// <summary>A group's mailing is shared by all who may set it.</summary>
    internal bool IsManagedBy(Caller caller) => About == Interest.Packs
        ? caller.Role.Has(Permission.Analyse)
        : caller.Role.Has(Permission.Administer) || Owner.Id == caller.Author.Id;

    internal string[] SecretsInForce(DateTimeOffset now) =>
        Retired is { } retired && now < retired.Until ? [Secret, retired.Secret] : [Secret];

    /// <summary>A stopped subscription keeps what waits for it, if it can be turned on again.</summary>
    internal bool DigestMustWait(DateTimeOffset oldestEntry, DateTimeOffset now)
    {
        var mayResume = Stopped is not (null or StopReason.Unsubscribed);
        return mayResume || DigestDueAfter(oldestEntry) > now;
    }

    /// <summary>When a digest with an entry of that time goes out: at once, or at the next 06:00 UTC (on a Monday, if weekly).</summary>
    private DateTimeOffset DigestDueAfter(DateTimeOffset happened)
    {
        if (Digest == DigestEvery.Scan)
            return happened;

        var due = new DateTimeOffset(DateOnly.FromDateTime(happened.UtcDateTime), DigestTime, TimeSpan.Zero);
        while (due <= happened || (Digest == DigestEvery.Week && due.DayOfWeek != DayOfWeek.Monday))
            due = due.AddDays(1);
        return due;
    }
}
