using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>What a check says of a topic. Only the first lets it be sent.</summary>
internal enum TopicStatus
{
    Sendable,
    Muted,

    /// <summary>The subscription's owner may no longer see the subject.</summary>
    Hidden,

    /// <summary>It says that an alert is open which was resolved while a mute held the message back.</summary>
    Outdated,

    /// <summary>It is the end of an alert that the subscriber has not heard of.</summary>
    Unheard,
}

/// <summary>The topics of a message that have the same status.</summary>
/// <param name="Mute">The mute that covers them, if they are muted.</param>
internal sealed record MessagePart(TopicStatus Status, Mute? Mute, HashSet<Topic> Topics);

/// <summary>Decides which topics of a message may be sent now. It runs before every attempt, since a retry can come days later.</summary>
internal static class MessageCheck
{
    /// <summary>Gives at least one part. If any topic may be sent, it is in the first.</summary>
    /// <param name="owner">The subscription's owner, with the rights that it has now.</param>
    public static async Task<List<MessagePart>> RunAsync(
        IQuerySession session, OutgoingMessage message, Caller owner, DateTimeOffset now, CancellationToken cancellation)
    {
        if (message.Type is MessageTypes.Cases or MessageTypes.CaseDigest or MessageTypes.Pack && !owner.Role.Has(Permission.ReadPeers))
            return [new(TopicStatus.Hidden, Mute: null, [])];

        var topics = message.Topics().ToHashSet();
        if (topics.Count == 0)
            return [new(TopicStatus.Sendable, Mute: null, [])];

        var alertIds = topics.Select(topic => topic.Alert).Distinct().ToArray();
        var alerts = (await session.LoadManyAsync<Alert>(cancellation, alertIds)).ToDictionary(alert => alert.Id);
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        var mutes = await MutesInForce.LoadAsync(session, alertSettings, alerts.Values, now, cancellation);
        var unheard = await UnheardEndsAsync(session, message, topics, cancellation);

        return
        [
            .. topics
                .GroupBy(Check)
                .Select(alike => new MessagePart(alike.Key.Status, alike.Key.Mute, [.. alike]))
                .OrderBy(part => part.Status),
        ];

        (TopicStatus Status, Mute? Mute) Check(Topic topic)
        {
            if (!Alert.IsVisible(topic.Enterprise, owner))
                return (TopicStatus.Hidden, null);
            if (message.Requested == true || !alerts.TryGetValue(topic.Alert, out var alert))
                return (TopicStatus.Sendable, null);
            if (mutes.Find(alert) is { } mute)
                return (TopicStatus.Muted, mute);

            if (topic.IsEnd)
            {
                // A digest may tell of an alert and of its end together.
                var opening = topic with { IsEnd = false };
                var isUnheard = unheard.Contains(alert.Id) && !(topics.Contains(opening) && Check(opening).Status == TopicStatus.Sendable);
                return (isUnheard ? TopicStatus.Unheard : TopicStatus.Sendable, null);
            }

            var endedUnderMute = alert.Resolution?.At <= message.ReleasedAt;
            return (endedUnderMute ? TopicStatus.Outdated : TopicStatus.Sendable, null);
        }
    }

    private static async Task<HashSet<Guid>> UnheardEndsAsync(
        IQuerySession session, OutgoingMessage message, HashSet<Topic> topics, CancellationToken cancellation)
    {
        Guid[] ended = [.. topics.Where(topic => topic.IsEnd).Select(topic => topic.Alert)];
        return ended is [] ? [] : [.. await RecipientRows.UnheardAsync(session, message.Subscription, ended, cancellation)];
    }
}
