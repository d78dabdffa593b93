using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Jobs;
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
    private readonly List<OutgoingMessage> messages = [];
    private readonly List<(Guid Subscription, DigestEntry Entry)> digestEntries = [];
    private (IDocumentSession Session, IMessageBus Bus) transaction = outbox.Open(tenant);

    public string Tenant => tenant;

    /// <summary>Each commit replaces the session, so do not keep it in a variable.</summary>
    public IDocumentSession Session => transaction.Session;

    /// <summary>Notifies each subscriber who wants the alert that it is raised, or that it is resolved if it now is.</summary>
    /// <param name="before">An earlier state of the alert. Those who wanted it in that state are not notified again.</param>
    public void Notify(Alert alert, Alert? before = null)
    {
        var recipients = subscribers
            .Where(subscriber => subscriber.Wants(alert))
            .Where(subscriber => before is null || !subscriber.Wants(before))
            .Select(subscriber => subscriber.Subscription);
        foreach (var onChannel in recipients.GroupBy(subscription => subscription.Channel))
            channels[onChannel.Key].Enqueue(alert, onChannel, this);
    }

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

    public async Task CommitAsync(CancellationToken cancellation)
    {
        foreach (var entries in digestEntries.GroupBy(added => added.Subscription, added => added.Entry))
            Session.Insert(new DigestPart(Guid.CreateVersion7(now), entries.Key, now, [.. entries]));
        if (messages.Count > 0)
            OutgoingRows.Save(Session, messages);
        foreach (var subscription in messages.Select(message => message.Subscription).Distinct())
            await transaction.Bus.PublishAsync(new Deliver(tenant, subscription));
        await Session.SaveChangesAsync(cancellation);

        // Wolverine's outbox sends its messages only at its first commit, so the next commit needs a new one.
        await Session.DisposeAsync();
        transaction = outbox.Open(tenant);
        messages.Clear();
        digestEntries.Clear();
    }

    public ValueTask DisposeAsync() => Session.DisposeAsync();
}
