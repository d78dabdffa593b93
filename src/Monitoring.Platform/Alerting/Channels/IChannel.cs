using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Channels;

/// <summary>
/// Everything that differs between the ways of reaching a subscriber. To add one, add a member to <see cref="Channel"/>,
/// implement this interface, and register the type as an <see cref="IChannel"/> in its folder's feature.
/// </summary>
internal interface IChannel
{
    Channel Kind { get; }

    /// <summary>Why this installation cannot send on the channel. Null if it can.</summary>
    UserMessage? WhyOff { get; }

    /// <summary>
    /// Whether the subscription's secret signs its messages. A signing secret is shown to the owner and can be rotated.
    /// Any other secret belongs to the recipient, so it is never shown, and it is replaced when the target changes.
    /// </summary>
    bool SignsMessages { get; }

    /// <summary>Whether a subscription that does not say is told when an alert gets much worse.</summary>
    bool SendsWorseningsByDefault { get; }

    string NewSecret();

    /// <summary>Refuses the fields of a request that belong to another channel.</summary>
    Failure? CheckFields(SubscriptionBody body);

    /// <summary>The target that a request gives, if it gives one.</summary>
    string? TargetIn(SubscriptionBody body);

    Failure? CheckTarget(string target);

    /// <summary>Fills in the fields of the view that belong to this channel.</summary>
    SubscriptionView Describe(Subscription subscription, SubscriptionView view);

    /// <summary>Adds to the batch whatever will inform these subscribers of the change.</summary>
    void Enqueue(Alert alert, AlertChange change, IEnumerable<Subscription> recipients, DeliveryBatch batch);

    /// <summary>Adds to the batch the messages that tell the subscriber of these cases.</summary>
    /// <param name="news">The greatest money at risk first.</param>
    void EnqueueCases(IReadOnlyList<CaseNews> news, Subscription recipient, DeliveryBatch batch);

    object TestPayload(string tenant, DateTimeOffset now);

    /// <summary>Makes one attempt. A receiver that is down or refuses the message gives a result, not an exception.</summary>
    Task<SendResult> SendAsync(Subscription subscription, OutgoingMessage message, CancellationToken cancellation);
}
