using System.Text.Json;
using System.Text.Json.Nodes;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Jobs;
using Wolverine;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>A run of transactions in one tenant, each committing its changes together with the messages that tell of them.</summary>
internal sealed class DeliveryBatch(
    Outbox outbox, string tenant, IReadOnlyList<(Subscription Subscription, Caller Owner)> subscribers, DeliverySettings settings,
    DateTimeOffset now)
    : IAsyncDisposable
{
    private readonly List<Outgoing> messages = [];
    private readonly List<(Guid Subscription, DigestEntry Entry)> entries = [];
    private (IDocumentSession Session, IMessageBus Bus) open = outbox.Open(tenant);

    /// <summary>Another after each commit.</summary>
    public IDocumentSession Session => open.Session;

    /// <summary>Tells subscribers of the alert as it now stands: raised, or resolved.</summary>
    /// <param name="before">If set, those who were told of it in that state are not told again.</param>
    public void Tell(Alert alert, Alert? before = null)
    {
        string? body = null;
        var type = alert.Resolution is null ? Outgoing.Raised : Outgoing.Resolved;
        foreach (var (subscription, owner) in subscribers)
        {
            if (!subscription.Wants(alert, owner) || (before is not null && subscription.Wants(before, owner)))
                continue;
            if (subscription.Channel == Channel.Email)
                entries.Add((subscription.Id, DigestEntry.Of(alert)));
            else
                messages.Add(
                    new(Guid.CreateVersion7(now), subscription.Id, type, alert.Id, alert.Enterprise, body ??= BodyOf(type, alert), now));
        }
    }

    public Guid Send(Subscription subscription, string type, object payload)
    {
        messages.Add(
            new(Guid.CreateVersion7(now), subscription.Id, type, null, null, JsonSerializer.Serialize(payload, PublicJson.Options), now));
        return messages[^1].Id;
    }

    public async Task CommitAsync(CancellationToken cancellation)
    {
        foreach (var own in entries.GroupBy(entry => entry.Subscription, entry => entry.Entry))
            Session.Insert(new DigestPart(Guid.CreateVersion7(now), own.Key, now, [.. own]));
        if (messages.Count > 0)
            OutgoingRows.Save(Session, messages);
        foreach (var subscription in messages.Select(message => message.Subscription).Distinct())
            await open.Bus.PublishAsync(new Deliver(tenant, subscription));
        await Session.SaveChangesAsync(cancellation);

        // An outbox sends its messages once.
        await Session.DisposeAsync();
        open = outbox.Open(tenant);
        messages.Clear();
        entries.Clear();
    }

    public ValueTask DisposeAsync() => Session.DisposeAsync();

    private string BodyOf(string type, Alert alert)
    {
        var data = (JsonObject)JsonSerializer.SerializeToNode(AlertView.Of(alert), PublicJson.Options)!;
        (data["tenant"], data["url"]) = (tenant, settings.LinkTo(tenant, alert.Enterprise));
        return JsonSerializer.Serialize(new WebhookBody(type, alert.Resolution?.At ?? alert.RaisedAt, data), PublicJson.Options);
    }
}

internal sealed record WebhookBody(string Type, DateTimeOffset Timestamp, object Data);
