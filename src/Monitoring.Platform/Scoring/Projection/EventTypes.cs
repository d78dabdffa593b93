using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.Projection;

public sealed class LaterReleaseException() : FailureException(new(
    StatusCodes.Status503ServiceUnavailable,
    UserMessage.Of("event-of-later-release", "A later release has stored an event that this node cannot read. Upgrade this node.")));

/// <summary>
/// The event types of every release that has started on a database. They tell a later release's event, which an upgraded node will
/// score, from a damaged one.
/// </summary>
internal static class EventTypes
{
    private const string Table = "monitoring.event_types";

    public static void Declare(StoreOptions store) => store.AddTable("event_types", ["name text"]);

    public static Task RecordAsync(IQuerySession session, CancellationToken cancellation)
    {
        string[] names = [.. session.DocumentStore.Options.Events.AllKnownEventTypes().Select(type => type.EventTypeName)];
        return session.RunAsync($"insert into {Table} (name) select unnest($1) on conflict do nothing", [names], cancellation);
    }

    /// <summary>The sequence number of the tenant's first event whose type no release knows. Null if there is none.</summary>
    public static Task<long?> FirstUnknownAsync(IQuerySession session, CancellationToken cancellation)
    {
        const string Query =
            $"select min(seq_id) from monitoring.mt_events where tenant_id = $1 and type not in (select name from {Table})";
        return session.ValueAsync<long?>(Query, [session.TenantId], cancellation);
    }
}
