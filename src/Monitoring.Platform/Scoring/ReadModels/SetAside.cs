using System.Globalization;
using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Scoring.ReadModels;

public enum SetAsideCause
{
    /// <summary>Applying the tenant's events threw an error.</summary>
    EventFailed,

    /// <summary>An event's data does not fit its type.</summary>
    EventUnreadable,

    /// <summary>An event has a type that no release which has run on the database knows.</summary>
    EventUnknown,

    /// <summary>The database refused what was computed from the tenant's events.</summary>
    WriteRefused,
}

/// <summary>Why the projection passes over a tenant. It quotes no data, since the operator and every role of the tenant see it.</summary>
/// <param name="Event">The sequence number of the event at fault, if one event can be named.</param>
public sealed record SetAside(DateTimeOffset Since, SetAsideCause Cause, long? Event)
{
    /// <summary>The cause in English.</summary>
    public string Detail => Reason.Text;

    [JsonIgnore]
    public UserMessage Reason => (Cause, Event?.ToString(CultureInfo.InvariantCulture)) switch
    {
        (SetAsideCause.WriteRefused, _) => UserMessage.Of("set-aside-write-refused", "The database refused to store its scores."),
        (_, null) => UserMessage.Of("set-aside-events-failed", "Its events could not be applied."),
        (SetAsideCause.EventUnreadable, var number) => UserMessage.Of("set-aside-event-unreadable", $"Event {number} cannot be read."),
        (SetAsideCause.EventUnknown, var number) => UserMessage.Of("set-aside-event-unknown", $"Event {number} has an unknown type."),
        (_, var number) => UserMessage.Of("set-aside-event-failed", $"Event {number} could not be applied."),
    };
}

public sealed class TenantSetAsideException(SetAside setAside) : FailureException(new(
    StatusCodes.Status503ServiceUnavailable,
    UserMessage.Of(
        "tenant-set-aside",
        $"This tenant is set aside, and has no scores until the operator retries it. {setAside.Reason} What you file is still stored.")));
