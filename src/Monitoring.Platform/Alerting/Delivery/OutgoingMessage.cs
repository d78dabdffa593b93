using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;

namespace Monitoring.Platform.Alerting.Delivery;

public enum DeliveryStatus
{
    Pending,
    Delivered,

    /// <summary>Refused for good, or not accepted within three days.</summary>
    Failed,

    /// <summary>It was withheld, for example because the subscription was stopped first.</summary>
    Cancelled,
}

/// <summary>An attempt as the delivery table holds it.</summary>
/// <param name="Message">The result as a code and arguments. Null in rows that release 0.1.0 wrote.</param>
internal sealed record StoredAttempt(DateTimeOffset At, bool Delivered, string Result, UserMessage? Message = null);

/// <summary>One message to one subscriber, and what has become of it. It is a row of <see cref="OutgoingRows"/>.</summary>
/// <param name="Type">One of <see cref="MessageTypes"/>.</param>
/// <param name="Enterprise">What the alert is about, if it is about an enterprise.</param>
/// <param name="Payload">JSON that the subscription's channel knows how to send.</param>
internal sealed record OutgoingMessage(
    Guid Id, Guid Subscription, string Type, Guid? Alert, string? Enterprise, string Payload, DateTimeOffset CreatedAt)
{
    private const int MaxAttemptsKept = 50;

    /// <summary>The schedule of Standard Webhooks: a little over three days in all.</summary>
    private static readonly TimeSpan[] RetryDelays =
    [
        TimeSpan.FromSeconds(5),
        TimeSpan.FromMinutes(5),
        TimeSpan.FromMinutes(30),
        TimeSpan.FromHours(2),
        TimeSpan.FromHours(5),
        TimeSpan.FromHours(10),
        TimeSpan.FromHours(14),
        TimeSpan.FromHours(20),
        TimeSpan.FromHours(24),
    ];

    public DeliveryStatus Status { get; init; }

    /// <summary>Null unless it is pending.</summary>
    public DateTimeOffset? NextAttemptAt { get; init; } = CreatedAt;

    /// <summary>The number of failed attempts since it was made, or since someone last asked to send it again.</summary>
    public int Failures { get; init; }

    public IReadOnlyList<StoredAttempt> Attempts { get; init; } = [];

    /// <summary>The mute that holds it back. It is not sent until a scan finds that this mute has ended.</summary>
    public Guid? HeldBy { get; init; }

    /// <summary>When a scan last found that the mute which held it back had ended.</summary>
    public DateTimeOffset? ReleasedAt { get; init; }

    /// <summary>Whether someone asked to send it again.</summary>
    public bool? Requested { get; init; }

    /// <summary>Set if it was cancelled because it ends these alerts, which the subscriber had not heard of.</summary>
    public Guid[]? Unheard { get; init; }

    public List<Topic> Topics()
    {
        if (Type == MessageTypes.Digest)
            return [.. Digest.In(this).Entries.Select(entry => entry.Topic)];
        return Alert is { } alert ? [new(alert, Enterprise, IsEnd: Type == MessageTypes.Resolved)] : [];
    }

    /// <summary>This digest with only the entries on those topics.</summary>
    public OutgoingMessage NarrowedTo(HashSet<Topic> topics)
    {
        var whole = Digest.In(this);
        var digest = whole with { Entries = [.. whole.Entries.Where(entry => topics.Contains(entry.Topic))] };
        return this with { Payload = JsonSerializer.Serialize(digest, PublicJson.Options) };
    }

    /// <summary>The message with the attempt logged, and with either a final status or a time for the next attempt.</summary>
    public OutgoingMessage AfterAttempt(SendResult result, DateTimeOffset now)
    {
        var attempt = new StoredAttempt(now, result.Outcome == SendOutcome.Delivered, result.Detail.Text, result.Detail);
        var attempted = this with { Attempts = [.. Attempts.TakeLast(MaxAttemptsKept - 1), attempt], NextAttemptAt = null };
        return result.Outcome switch
        {
            SendOutcome.Delivered => attempted with { Status = DeliveryStatus.Delivered },
            SendOutcome.Withheld => attempted with { Status = DeliveryStatus.Cancelled },
            SendOutcome.TryAgain when Failures < RetryDelays.Length =>
                attempted with { Failures = Failures + 1, NextAttemptAt = RetryTime(result, now) },
            _ => attempted with { Status = DeliveryStatus.Failed },
        };
    }

    private DateTimeOffset RetryTime(SendResult result, DateTimeOffset now)
    {
        // Up to a tenth is added at random, so that a receiver that comes back does not get every retry at once.
        var jitter = 1 + (Random.Shared.NextDouble() / 10);
        var scheduled = now + (RetryDelays[Failures] * jitter);
        return result.NotBefore(now) is { } asked && asked > scheduled ? asked : scheduled;
    }
}
