namespace Monitoring.Platform.Alerting.Delivery;

public enum DeliveryStatus
{
    Pending,
    Delivered,

    /// <summary>Refused for good, or not taken in three days.</summary>
    Failed,

    /// <summary>The subscription was stopped first, or its owner may no longer see the subject.</summary>
    Cancelled,
}

public sealed record Attempt(DateTimeOffset At, bool Delivered, string Result);

/// <summary>One message to one subscriber, and what has become of it.</summary>
/// <param name="Enterprise">What the alert is about, if it is about an enterprise.</param>
/// <param name="Payload">A webhook's body, or a <see cref="Digest"/>.</param>
internal sealed record Outgoing(
    Guid Id, Guid Subscription, string Type, Guid? Alert, string? Enterprise, string Payload, DateTimeOffset CreatedAt)
{
    public const string Raised = "alert.raised", Resolved = "alert.resolved", Digested = "digest", Test = "test";

    public DeliveryStatus Status { get; init; }

    /// <summary>Null unless it is pending.</summary>
    public DateTimeOffset? NextAttemptAt { get; init; } = CreatedAt;

    /// <summary>Failures since it was made, or last redelivered by hand.</summary>
    public int Failures { get; init; }

    public IReadOnlyList<Attempt> Attempts { get; init; } = [];

    /// <summary>The schedule of Standard Webhooks: a little over three days in all.</summary>
    private static TimeSpan[] Pauses { get; } =
    [
        TimeSpan.FromSeconds(5), TimeSpan.FromMinutes(5), TimeSpan.FromMinutes(30),
        .. new[] { 2, 5, 10, 14, 20, 24 }.Select(hours => TimeSpan.FromHours(hours)),
    ];

    public Outgoing After(SendResult result, DateTimeOffset now)
    {
        var attempt = new Attempt(now, result.Sent == Sent.Delivered, result.Detail);
        var tried = this with { Attempts = [.. Attempts.TakeLast(49), attempt], NextAttemptAt = null };
        if (result.Sent is Sent.Delivered or Sent.Withheld)
            return tried with { Status = result.Sent == Sent.Delivered ? DeliveryStatus.Delivered : DeliveryStatus.Cancelled };
        if (result.Sent != Sent.TryAgain || Failures >= Pauses.Length)
            return tried with { Status = DeliveryStatus.Failed };

        // Spread a little, so that a receiver that comes back is not met by everything at once.
        var next = now + (Pauses[Failures] * (1 + (Random.Shared.NextDouble() / 10)));
        return tried with { Failures = Failures + 1, NextAttemptAt = result.NotBefore(now) is { } asked && asked > next ? asked : next };
    }
}

internal enum Sent
{
    Delivered,
    TryAgain,

    /// <summary>Trying again cannot help.</summary>
    Refused,

    /// <summary>The receiver wants no more messages at all.</summary>
    Gone,

    /// <summary>It was not sent, since the subscriber may no longer have it.</summary>
    Withheld,
}

internal sealed record SendResult(Sent Sent, string Detail, DateTimeOffset? RetryAfter = null)
{
    /// <summary>When the receiver asked to be tried again, within reason.</summary>
    public DateTimeOffset? NotBefore(DateTimeOffset now) => (RetryAfter > now.AddDays(3) ? now.AddDays(3) : RetryAfter)?.ToUniversalTime();
}
