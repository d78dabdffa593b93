using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Wolverine;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>
/// Collects messages for a tenant's subscribers, and commits them in one transaction with the other changes in
/// <see cref="Session"/>. So an alert is never stored without its messages, nor a message without its alert.
/// After a commit, it is empty and can be used again.
/// </summary>
/// <param name="subscribers">Those whom <see cref="Notify"/> considers.</param>
internal sealed class DeliveryBatch(
    Outbox outbox, ChannelRegistry channels, string tenant, IReadOnlyList<Subscriber> subscribers, DateTimeOffset now)
    : IAsyncDisposable
{
    private readonly List<Notice> notices = [];
    private readonly HashSet<Guid> toWake = [];
    private readonly List<OutgoingMessage> messages = [];
    private readonly List<(Guid Subscription, DigestEntry Entry)> digestEntries = [];
    private (IDocumentSession Session, IMessageBus Bus) transaction = outbox.Open(tenant);

    public string Tenant => tenant;

    /// <summary>Each commit replaces the session, so do not keep it in a variable.</summary>
    public IDocumentSession Session => transaction.Session;

    /// <summary>
    /// Tells of a raising or a worsening to those who want the alert, and of a resolution to those who had a message about it.
    /// </summary>
    /// <param name="before">An earlier state of the alert. Those who wanted it then, or have had it, are not told again.</param>
    public void Notify(Alert alert, AlertChange change, Alert? before = null) => notices.Add(new(alert, change, before));

    /// <summary>Adds a message about one alert.</summary>
    public void AddAlertMessage(Subscription subscription, string type, Alert alert, string payload) =>
        messages.Add(new(Guid.CreateVersion7(now), subscription.Id, type, alert.Id, alert.Enterprise, payload, now));

    /// <summary>Adds a message that is not about one alert, such as a digest or a test, and gives its id.</summary>
    public Guid AddMessage(Subscription subscription, string type, object payload)
    {
        var id = Guid.CreateVersion7(now);
        var json = JsonSerializer.Serialize(payload, PublicJson.Options);
        messages.Add(new(id, subscription.Id, type, Alert: null, Enterprise: null, json, now));
        return id;
    }

    /// <summary>Keeps an entry until <see cref="Notifier.SendDueDigestsAsync"/> finds the subscriber's digest due.</summary>
    public void AddToDigest(Subscription subscription, DigestEntry entry) => digestEntries.Add((subscription.Id, entry));

    /// <summary>Has the commit start sending whatever is due to the subscription.</summary>
    public void Wake(Guid subscription) => toWake.Add(subscription);

    public Task CommitAsync(CancellationToken cancellation) => CommitAsync(events: null, cancellation);

    /// <param name="events">They are written last, since the projection cannot pass them until the commit.</param>
    public async Task CommitAsync(BulkAppend? events, CancellationToken cancellation)
    {
        if (notices.Count > 0 && subscribers.Count > 0)
            await EnqueueNoticesAsync(cancellation);
        foreach (var entries in digestEntries.GroupBy(added => added.Subscription, added => added.Entry))
            Session.Insert(new DigestPart(Guid.CreateVersion7(now), entries.Key, now, [.. entries]));
        if (messages.Count > 0)
            OutgoingRows.Save(Session, messages);
        foreach (var subscription in messages.Select(message => message.Subscription).Union(toWake))
            await transaction.Bus.PublishAsync(new Deliver(tenant, subscription));
        if (events is not null)
        {
            await Session.BeginWriteAsync(cancellation);
            await events.WriteAsync(Session, cancellation);
        }

        await Session.SaveChangesAsync(cancellation);

        // Wolverine's outbox sends its messages only at its first commit, so the next commit needs a new one.
        await Session.DisposeAsync();
        transaction = outbox.Open(tenant);
        notices.Clear();
        toWake.Clear();
        messages.Clear();
        digestEntries.Clear();
    }

    public ValueTask DisposeAsync() => Session.DisposeAsync();

    /// <summary>The notices wait for the commit, so that one query finds who has had a message about any of their alerts.</summary>
    private async Task EnqueueNoticesAsync(CancellationToken cancellation)
    {
        var stored = await RecipientRows.OwedAnEndAsync(Session, cancellation, alerts: [.. notices.Select(notice => notice.Alert.Id)]);
        var owedAnEnd = stored.Select(recipient => (recipient.Subscription, recipient.Alert)).ToHashSet();
        var names = await CurrentNames.LoadAsync(Session, notices.Select(notice => notice.Alert), cancellation);
        var detailed = await AlertStreams.WithDetailsAsync(Session, notices.ConvertAll(notice => notice.Alert), cancellation);
        var recipients = new List<Recipient>();
        foreach (var (notice, alert) in notices.Zip(detailed.Select(names.Apply)))
        {
            var subscriptions = subscribers
                .Where(subscriber => IsFor(subscriber, notice, owedAnEnd.Contains((subscriber.Subscription.Id, alert.Id))))
                .Select(subscriber => subscriber.Subscription)
                .ToList();
            foreach (var onChannel in subscriptions.GroupBy(subscription => subscription.Channel))
                channels[onChannel.Key].Enqueue(alert, notice.Change, onChannel, this);

            DateTimeOffset? endedAt = notice.Change == AlertChange.Resolved ? now : null;
            recipients.AddRange(subscriptions.Select(subscription => new Recipient(subscription.Id, alert.Id, EndedAt: endedAt)));
            owedAnEnd.UnionWith(subscriptions.Select(subscription => (subscription.Id, alert.Id)));
        }

        RecipientRows.Save(Session, recipients);
    }

    private bool IsFor(Subscriber subscriber, Notice notice, bool hasHadIt)
    {
        var subscription = subscriber.Subscription;
        if (notice.Change == AlertChange.Resolved)
            return hasHadIt && subscriber.MaySee(notice.Alert);
        if (!subscriber.Wants(notice.Alert))
            return false;
        if (notice.Change == AlertChange.Worsened)
            return subscription.WantsWorsenings(channels[subscription.Channel]);
        return notice.Before is null || !(hasHadIt || subscriber.Wants(notice.Before));
    }

    private sealed record Notice(Alert Alert, AlertChange Change, Alert? Before);
}
