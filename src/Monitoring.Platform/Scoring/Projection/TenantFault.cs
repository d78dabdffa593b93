using Marten.Exceptions;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Npgsql;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>A failure that comes from one tenant's data, and would come again however often it was retried.</summary>
/// <param name="Event">The sequence number of the event at fault, if one event can be named.</param>
internal sealed record TenantFault(SetAsideCause Cause, long? Event = null)
{
    /// <summary>
    /// The classes of PostgreSQL's errors that depend on the rows: cardinality, data, constraints, size limits, and what a trigger raises.
    /// Any other, such as a missing table or right, would fail every tenant alike.
    /// </summary>
    private static readonly string[] DataErrorClasses = ["21", "22", "23", "54", "P0"];

    /// <summary>What was thrown, for the log.</summary>
    public Exception? Error { get; private init; }

    /// <summary>Null if the tenant is not to blame, as in an outage or when the node is stopping.</summary>
    public static TenantFault? Of(Exception error)
    {
        if (error.IsOutage() || Classify(error) is not { } fault)
            return null;
        return fault with { Error = error };
    }

    private static TenantFault? Classify(Exception error) => error switch
    {
        OperationCanceledException or ObjectDisposedException => null,
        EventFailedException failed => new(SetAsideCause.EventFailed, failed.Sequence),
        EventDeserializationFailureException unreadable => new(SetAsideCause.EventUnreadable, unreadable.Sequence),
        UnknownEventTypeException => new(SetAsideCause.EventUnknown),
        PostgresException refused => DataErrorClasses.Contains(refused.SqlState[..2]) ? new(SetAsideCause.WriteRefused) : null,
        { InnerException: { } inner } => Classify(inner),
        _ => new(SetAsideCause.EventFailed),
    };
}
