using JasperFx.Events;
using Marten;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>
/// Changes one group within a session's open transaction. It holds the group's lock until that ends, so two edits that are each
/// sound cannot together close a circle. A transaction that also locks enterprises or the filing round must lock those first.
/// </summary>
internal sealed class GroupWriter(IDocumentSession session, string group, GroupState state)
{
    public GroupState State => state;

    public static async Task<GroupWriter> LockAsync(IDocumentSession session, string group, CancellationToken cancellation)
    {
        var name = $"group/{session.TenantId}/{group}";
        await session.RunAsync("select pg_advisory_xact_lock(hashtextextended($1, 0))", [name], cancellation);
        var state = await GroupState.LoadAsync(session, group, asOf: null, cancellation);
        return new GroupWriter(session, group, state);
    }

    /// <summary>The event gets its version when the session is saved.</summary>
    public IEvent Append(GroupEvent change) => session.Events.Append(GroupState.StreamOf(group), change).Events[^1];

    /// <summary>Appends the event, and commits the session.</summary>
    /// <returns>The group afterwards.</returns>
    public async Task<GroupState> CommitAsync(GroupEvent change, CancellationToken cancellation)
    {
        var recorded = Append(change);
        await session.SaveChangesAsync(cancellation);
        return state.After(recorded);
    }
}
