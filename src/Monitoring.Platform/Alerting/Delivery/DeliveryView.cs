using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;

namespace Monitoring.Platform.Alerting.Delivery;

/// <param name="Id">A webhook's <c>webhook-id</c> is <c>msg_</c> and this, without hyphens.</param>
/// <param name="Type">alert.raised, alert.worsened, alert.resolved, digest, cases.changed, cases.digest, pack or test.</param>
public sealed record DeliveryView(
    Guid Id, string Type, Guid? Alert, DeliveryStatus Status, DateTimeOffset CreatedAt, DateTimeOffset? NextAttemptAt,
    IReadOnlyList<Attempt> Attempts)
{
    /// <summary>Whether it is pending, and a mute holds it back. Its next attempt is then at the mute's end.</summary>
    public bool Muted { get; init; }

    /// <summary>What it tells of. Only the list of a subscription's deliveries has this.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DeliveryContents? Contents { get; init; }

    internal static DeliveryView Of(OutgoingMessage message)
    {
        var attempts = message.Attempts.Select(Attempt.Of).ToList();
        return new(message.Id, message.Type, message.Alert, message.Status, message.CreatedAt, message.NextAttemptAt, attempts)
        {
            Muted = message is { Status: DeliveryStatus.Pending, HeldBy: not null },
        };
    }
}

public sealed record Attempt(DateTimeOffset At, bool Delivered, string Result)
{
    /// <summary><see cref="Result"/> as a code and arguments, for pages. Null for an attempt that release 0.1.0 made.</summary>
    [JsonIgnore]
    public UserMessage? ResultMessage { get; init; }

    internal static Attempt Of(StoredAttempt stored) =>
        new(stored.At, stored.Delivered, stored.Result) { ResultMessage = stored.Message };
}
