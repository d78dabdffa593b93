using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Platform.Alerting.Deadlines;

/// <summary>Finds the enterprises that take part in the filing round.</summary>
internal static class FilingRoster
{
    /// <summary>
    /// Those that have a statement and are not peer-only, those that have an open proposal, and those that a submitter is to file for.
    /// They are ordered by code.
    /// </summary>
    /// <param name="visible">Null for all.</param>
    /// <param name="assigned">The codes on submitters' lists, which may not be registered yet.</param>
    public static async Task<List<EnterpriseView>> LoadAsync(
        Snapshot snapshot, FilingStates states, string[]? visible, IEnumerable<string> assigned, CancellationToken cancellation)
    {
        var registered = await snapshot.EnterprisesAsync(new EnterpriseFilter(visible), cancellation);
        var awaited = Awaited(states, visible, assigned);
        var unregistered = awaited.Except(registered.Select(enterprise => enterprise.Code));
        return [.. Of(registered, unregistered, awaited).OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal)];
    }

    /// <summary>The same enterprises from the node's index, in no order.</summary>
    public static IEnumerable<EnterpriseView> In(ScoreIndex index, FilingStates states, Caller caller, IEnumerable<string> assigned)
    {
        var awaited = Awaited(states, caller.Enterprises, assigned);
        var registered = index.VisibleTo(caller).Select(enterprise => enterprise.View);
        return Of(registered, awaited.Where(code => index.Find(code) is null), awaited);
    }

    /// <summary>The codes that the tenant's submitters, people and keys alike, may file for.</summary>
    public static async Task<List<string>> AssignedAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var directory = store.PlatformSession();
        var members = await directory.Query<Membership>().Where(member => member.Tenant == tenant).ToListAsync(cancellation);
        var keys = await directory.Query<ApiKey>().Where(key => key.Tenant == tenant).ToListAsync(cancellation);
        var lists = members.Select(member => member.Enterprises).Concat(keys.Select(key => key.Enterprises));
        return [.. lists.SelectMany(codes => codes ?? []).Distinct()];
    }

    private static HashSet<string> Awaited(FilingStates states, string[]? visible, IEnumerable<string> assigned)
    {
        var awaited = assigned.Concat(states.Proposals.Select(proposals => proposals.Key)).ToHashSet();
        if (visible is not null)
            awaited.IntersectWith(visible);
        return awaited;
    }

    private static IEnumerable<EnterpriseView> Of(
        IEnumerable<EnterpriseView> registered, IEnumerable<string> unregistered, HashSet<string> awaited) => registered
        .Where(enterprise => enterprise is { Peer: false, Periods.Count: > 0 } || awaited.Contains(enterprise.Code))
        .Concat(unregistered.Select(FilingStates.Unregistered));
}
