using Monitoring.Analysis.Messages;

namespace Monitoring.Platform.Alerting.Delivery;

internal enum SendOutcome
{
    Delivered,
    TryAgain,

    /// <summary>Trying again cannot help.</summary>
    Refused,

    /// <summary>The receiver wants no more messages at all.</summary>
    Gone,

    /// <summary>The message was not sent, because the subscriber may no longer have it.</summary>
    Withheld,
}

/// <summary>How one attempt to send a message went.</summary>
/// <param name="RetryAfter">The time before which the receiver asked not to be tried again.</param>
internal sealed record SendResult(SendOutcome Outcome, UserMessage Detail, DateTimeOffset? RetryAfter = null)
{
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromDays(3);

    /// <summary><see cref="RetryAfter"/> in UTC, limited so that a receiver cannot put its messages off for ever.</summary>
    public DateTimeOffset? NotBefore(DateTimeOffset now)
    {
        var latest = now + MaxRetryAfter;
        var asked = RetryAfter > latest ? latest : RetryAfter;
        return asked?.ToUniversalTime();
    }
}
