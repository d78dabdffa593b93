using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>
/// Makes one attempt at one message, and records it. It holds no database connection while it waits for the receiver.
/// </summary>
internal sealed partial class DeliverySender(
    IDocumentStore store, CallerLookup callers, ChannelRegistry channels, TimeProvider clock, PlatformCounters counters,
    ILogger<DeliverySender> log)
{
    private static readonly SendResult Stopped =
        Withheld(UserMessage.Of("delivery-subscription-stopped", "The subscription is stopped."));

    private static readonly SendResult HiddenFromOwner =
        Withheld(UserMessage.Of("delivery-hidden-from-owner", "The subscription's owner may no longer see this."));

    private static readonly SendResult Outdated =
        Withheld(UserMessage.Of("delivery-outdated", "The alert was resolved while a mute held this back."));

    private static readonly SendResult Unheard =
        Withheld(UserMessage.Of("delivery-end-unheard", "This ends an alert that the subscriber has not been told of."));

    /// <returns>False if nothing was due.</returns>
    public async Task<bool> SendNextAsync(Deliver command, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(command.Tenant);
        var message = await OutgoingRows.ClaimAsync(session, command.Subscription, clock.GetUtcNow(), cancellation);
        if (message is null)
            return false;

        using var activity = PlatformTelemetry.Traces.StartActivity("deliver");
        activity?.SetTag("tenant", command.Tenant).SetTag("type", message.Type);

        var subscription = await session.LoadAsync<Subscription>(message.Subscription, cancellation);
        if (subscription is not { Stopped: null })
            await RecordAsync(session, message, Stopped);
        else if (await callers.FindAsync(session.TenantId, subscription.Owner, cancellation) is not { } owner)
            await RecordAsync(session, message, HiddenFromOwner);
        else
            await CheckAndSendAsync(session, new(subscription, owner), message, cancellation);
        return true;
    }

    private static SendResult Withheld(UserMessage why) => new(SendOutcome.Withheld, why);

    private static void RecordHeard(IDocumentSession session, OutgoingMessage delivered)
    {
        var openings = delivered.Topics().Where(topic => !topic.IsEnd);
        RecipientRows.Save(session, openings.Select(topic => new Recipient(delivered.Subscription, topic.Alert, Heard: true)));
    }

    /// <summary>Leaves the first part in the digest, and makes a message of each other part, which is checked in its turn.</summary>
    private static async Task<OutgoingMessage> SplitAsync(
        IDocumentSession session, OutgoingMessage digest, List<MessagePart> parts, CancellationToken cancellation)
    {
        var first = digest.NarrowedTo(parts[0].Topics);
        var others = parts.Skip(1).Select(part => digest.NarrowedTo(part.Topics) with
        {
            Id = Guid.CreateVersion7(digest.CreatedAt),
            NextAttemptAt = digest.CreatedAt,
            Failures = 0,
            Attempts = [],
        });
        OutgoingRows.Save(session, [first, .. others]);
        await session.SaveChangesAsync(cancellation);
        return first;
    }

    private async Task CheckAndSendAsync(
        IDocumentSession session, Subscriber subscriber, OutgoingMessage message, CancellationToken cancellation)
    {
        var parts = await MessageCheck.RunAsync(session, message, subscriber.Owner, clock.GetUtcNow(), cancellation);
        if (parts.Count > 1)
            message = await SplitAsync(session, message, parts, cancellation);

        var part = parts[0];
        if (part.Mute is { } mute)
        {
            OutgoingRows.Save(session, message with { HeldBy = mute.Id, NextAttemptAt = mute.Until });
            await session.SaveChangesAsync(cancellation);
            return;
        }

        var result = part.Status switch
        {
            TopicStatus.Hidden => HiddenFromOwner,
            TopicStatus.Outdated => Outdated,
            TopicStatus.Unheard => Unheard,
            _ => await TrySendAsync(subscriber.Subscription, message, cancellation),
        };
        Guid[]? unheard = part.Status == TopicStatus.Unheard ? [.. part.Topics.Select(topic => topic.Alert)] : null;
        await RecordAsync(session, message, result, unheard);
    }

    /// <summary>This cannot be cancelled: a message that was sent but not recorded would be sent again.</summary>
    /// <param name="unheard">See <see cref="OutgoingMessage.Unheard"/>.</param>
    private async Task RecordAsync(IDocumentSession session, OutgoingMessage message, SendResult result, Guid[]? unheard = null)
    {
        var now = clock.GetUtcNow();
        var attempted = message.AfterAttempt(result, now) with { Unheard = unheard };

        // The subscription is read again, because it may have been changed or deleted during the attempt.
        var subscription = await session.LoadAsync<Subscription>(message.Subscription, CancellationToken.None);
        if (subscription is null)
        {
            StoredSubscriptions.DeleteMessages(session, message.Subscription);
        }
        else
        {
            OutgoingRows.Save(session, attempted);
            if (result.Outcome == SendOutcome.Delivered)
                RecordHeard(session, message);
            if (result.Outcome == SendOutcome.Gone)
                StoredSubscriptions.Stop(session, subscription, StopReason.Gone);
            if (result.NotBefore(now) is { } retryAfter)
                OutgoingRows.Postpone(session, subscription.Id, retryAfter);
        }

        await session.SaveChangesAsync(CancellationToken.None);
        counters.Deliveries.Add(attempted.Status.Word());
    }

    private async Task<SendResult> TrySendAsync(Subscription subscription, OutgoingMessage message, CancellationToken cancellation)
    {
        try
        {
            return await channels[subscription.Channel].SendAsync(subscription, message, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            LogFault(error, message.Id);
            var detail = UserMessage.Of("delivery-platform-fault", "A fault in the platform, which the operator's log describes.");
            return new(SendOutcome.TryAgain, detail);
        }
    }

    [LoggerMessage(LogLevel.Error, "Message {Message} could not be sent.")]
    private partial void LogFault(Exception error, Guid message);
}
