using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Packs;

/// <param name="Recipients">E-mail addresses. They replace the present ones, and none turns the mailing off.</param>
/// <param name="Language">en or uk. Left out, it stays as it is.</param>
/// <param name="Version">The version that was seen. Without it, any version is replaced.</param>
public sealed record PackMailingBody(IReadOnlyList<string?>? Recipients = null, PackLanguage? Language = null, int? Version = null);

/// <summary>Who gets a group's board pack when a quarter is locked.</summary>
/// <param name="Subscriptions">One for each recipient, with its last delivery. With <c>as_of</c> there are none.</param>
/// <param name="History">Every change and every sending, newest first.</param>
public sealed record PackMailingView(
    string Group, IReadOnlyList<string> Recipients, PackLanguage Language, int Version, IReadOnlyList<SubscriptionView> Subscriptions,
    IReadOnlyList<PackHistoryEntry> History);

/// <param name="Event">pack_mailing_set or pack_mailed.</param>
public sealed record PackHistoryEntry(
    string Event, DateTimeOffset At, Author By, IReadOnlyList<string> Recipients, PackLanguage Language)
{
    /// <summary>The quarter of the pack that was mailed.</summary>
    public Quarter? Period { get; init; }

    /// <summary>The instant of its figures.</summary>
    public DateTimeOffset? AsOf { get; init; }

    /// <summary>Whether the quarter's lock sent it, and not a person.</summary>
    public bool OnLock { get; init; }

    internal static PackHistoryEntry Of(IEvent recorded)
    {
        var change = (PackEvent)recorded.Data;
        var entry = new PackHistoryEntry(recorded.EventTypeName, recorded.Timestamp, change.By, change.Recipients, change.Language);
        return change is PackMailed mailed ? entry with { Period = mailed.Period, AsOf = mailed.AsOf, OnLock = mailed.OnLock } : entry;
    }
}

/// <param name="Recipients">Those for whom the pack was queued. Whoever has unsubscribed is left out.</param>
public sealed record PackSent(IReadOnlyList<string> Recipients, DateTimeOffset AsOf);
