using System.Globalization;
using Marten.Exceptions;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Storage;

/// <summary>A stored event was read, but applying it threw.</summary>
/// <param name="sequence">The event's sequence number, if one event can be named.</param>
internal sealed class EventFailedException(long? sequence, Exception cause)
    : Exception(sequence is null ? "An event could not be applied." : $"Event {sequence} could not be applied.", cause)
{
    public long? Sequence => sequence;
}

/// <summary>
/// Answers work that folds a stream itself and meets a damaged event there. If scores depend on that stream, the projection
/// meets the same event, logs it, and sets the tenant aside.
/// </summary>
internal static class DamagedEvents
{
    /// <summary>Null if the error has another cause.</summary>
    public static Failure? FailureOf(Exception error) => error switch
    {
        EventFailedException failed => Refusal(failed.Sequence),
        EventDeserializationFailureException unreadable => Refusal(unreadable.Sequence),
        UnknownEventTypeException => Refusal(sequence: null),
        { InnerException: { } inner } => FailureOf(inner),
        _ => null,
    };

    private static Failure Refusal(long? sequence)
    {
        var cause = sequence?.ToString(CultureInfo.InvariantCulture) is { } number
            ? UserMessage.Of("stored-event-damaged", $"Event {number} is damaged.")
            : UserMessage.Of("stored-event-not-understood", "One of this tenant's events is damaged, or comes from a later release.");
        var message = UserMessage.Of(
            "depends-on-damaged-event",
            $"{cause} What depends on it can be neither read nor changed. "
            + $"A tenant with a damaged event is set aside until the operator corrects the event and retries the tenant.");
        return new(StatusCodes.Status503ServiceUnavailable, message);
    }
}
