using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Groups;

/// <summary>
/// Gives a snapshot's groups. Their statements are not stored, but computed from the members' events. Each node keeps what it has
/// computed, so a group that has not changed costs one row of a query, and a member's filing has only that member read again.
/// </summary>
public sealed class GroupReader(ScoreReader scores, NodeCache cache) : IGroupSource
{
    private const long BytesPerLoadedStatement = 900;
    private const long BytesPerConsolidatedStatement = 100;

    /// <summary>For the group's own statement and its scores.</summary>
    private const long BytesPerQuarter = 3_000;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromHours(12);

    async Task<GroupAccounts?> IGroupSource.LatestAccountsAsync(string tenant, string group, CancellationToken cancellation)
    {
        await scores.CatchUpAsync(tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        return await AccountsAsync(snapshot, group, cancellation);
    }

    /// <summary>In ordinal order.</summary>
    internal static async Task<List<string>> NamesAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        if (snapshot is PastSnapshot past)
        {
            var labels = await past.InGroupsAsync(group: null, state => state.Description.Group!, cancellation);
            return [.. labels.Distinct().Order(StringComparer.Ordinal)];
        }

        var stamps = await GroupStamp.ReadAsync(snapshot, group: null, cancellation);
        return stamps.ConvertAll(stamp => stamp.Name);
    }

    /// <summary>In the order of their names.</summary>
    internal Task<List<Consolidation>> AllAsync(Snapshot snapshot, CancellationToken cancellation) =>
        ConsolidateAsync(snapshot, group: null, cancellation);

    /// <summary>Null if no enterprise has that label.</summary>
    internal async Task<Consolidation?> FindAsync(Snapshot snapshot, string group, CancellationToken cancellation)
    {
        var found = await ConsolidateAsync(snapshot, group, cancellation);
        return found.SingleOrDefault();
    }

    /// <summary>The group with its members' figures. Null if no enterprise has that label.</summary>
    internal async Task<GroupAccounts?> AccountsAsync(Snapshot snapshot, string group, CancellationToken cancellation)
    {
        var found = await LoadAsync(snapshot, group, cancellation);
        return found?.Accounts;
    }

    /// <inheritdoc cref="AccountsAsync"/>
    internal async Task<LoadedGroup?> LoadAsync(Snapshot snapshot, string group, CancellationToken cancellation)
    {
        if (snapshot is PastSnapshot past)
            return (await LoadedGroup.OfPastAsync(past, group, cancellation)).SingleOrDefault();

        var stamps = await GroupStamp.ReadAsync(snapshot, group, cancellation);
        return stamps is [var stamp] ? await LoadAsync(snapshot, stamp, cancellation) : null;
    }

    /// <param name="group">As this reader loaded it from that snapshot.</param>
    internal Consolidation Consolidate(Snapshot snapshot, LoadedGroup group)
    {
        if (group.Stamp is not { } stamp)
            return new Consolidation(group.Accounts, group.Engine);
        if (Kept(snapshot, stamp) is { } kept)
            return kept;

        var made = new Consolidation(group.Accounts, group.Engine);
        var bytes = (StatementsIn(group) * BytesPerConsolidatedStatement) + (made.Quarters.Count * BytesPerQuarter);
        cache.Set(KeyOf<Consolidation>(snapshot, stamp), new Stamped(stamp, group.Engine, made), bytes, CacheWorth.Usual, IdleLimit);
        return made;
    }

    private static CacheKey KeyOf<T>(Snapshot snapshot, GroupStamp stamp) => new(snapshot.Session.TenantId, typeof(T).Name, stamp.Name);

    /// <summary>A member counts as one more.</summary>
    private static int StatementsIn(LoadedGroup group) => group.Accounts.Members.Sum(member => member.Periods.Count + 1);

    private async Task<List<Consolidation>> ConsolidateAsync(Snapshot snapshot, string? group, CancellationToken cancellation)
    {
        if (snapshot is PastSnapshot past)
        {
            var groups = await LoadedGroup.OfPastAsync(past, group, cancellation);
            return groups.ConvertAll(each => Consolidate(past, each));
        }

        var results = new List<Consolidation>();
        foreach (var stamp in await GroupStamp.ReadAsync(snapshot, group, cancellation))
            results.Add(Kept(snapshot, stamp) ?? Consolidate(snapshot, await LoadAsync(snapshot, stamp, cancellation)));
        return results;
    }

    /// <summary>The engine differs if the policy or a rate has changed, or if a new tenant has taken the id of a deleted one.</summary>
    private Consolidation? Kept(Snapshot live, GroupStamp stamp)
    {
        var kept = cache.Get<Stamped>(KeyOf<Consolidation>(live, stamp));
        return kept?.Stamp == stamp && kept.Engine == live.Engine ? kept.Consolidation : null;
    }

    private async Task<LoadedGroup> LoadAsync(Snapshot live, GroupStamp stamp, CancellationToken cancellation)
    {
        var earlier = cache.Get<LoadedGroup>(KeyOf<LoadedGroup>(live, stamp));
        if (earlier?.Engine != live.Engine)
            earlier = null;
        if (earlier?.Stamp == stamp)
            return earlier;

        var group = await LoadedGroup.OfPresentAsync(live, stamp, earlier, cancellation);
        var bytes = StatementsIn(group) * BytesPerLoadedStatement;
        return cache.Set(KeyOf<LoadedGroup>(live, stamp), group, bytes, CacheWorth.Spare, IdleLimit);
    }

    private sealed record Stamped(GroupStamp Stamp, Engine Engine, Consolidation Consolidation);
}
