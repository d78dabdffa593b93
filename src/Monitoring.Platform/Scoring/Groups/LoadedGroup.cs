using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Groups;

/// <summary>A group's members and entries, as one snapshot has them.</summary>
internal sealed record LoadedGroup(GroupAccounts Accounts, GroupState State, Engine Engine)
{
    private static readonly string SelectMembers =
        $"select code, changed_at from {EnterpriseRows.Table} where tenant_id = {EditionRows.InForce} and group_name = $2";

    /// <summary>Null for a group of the past.</summary>
    public GroupStamp? Stamp { get; private init; }

    /// <summary>For each member, the sequence number at which its row was last written.</summary>
    private Dictionary<string, long> ChangedAt { get; init; } = [];

    /// <param name="earlier">What was loaded of the group before. Only the members that have changed since are read.</param>
    public static async Task<LoadedGroup> OfPresentAsync(
        Snapshot live, GroupStamp stamp, LoadedGroup? earlier, CancellationToken cancellation)
    {
        var session = live.Session;
        var rows = await session.RowsAsync(
            SelectMembers, [session.TenantId, stamp.Name], row => (Code: row.GetString(0), At: row.GetInt64(1)), cancellation);
        var changedAt = rows.ToDictionary();

        var known = earlier?.Accounts.Members ?? [];
        var kept = known.Where(member => changedAt.GetValueOrDefault(member.Code) == earlier!.ChangedAt[member.Code]).ToList();
        var changedCodes = changedAt.Keys.Except(kept.Select(member => member.Code));
        var read = await EnterpriseStreams.SelectAsync<GroupMember>(
            session, changedCodes, (code, events) => [MemberOf(EnterpriseStreams.Fold(code, live.Known(events)), live.Engine)],
            cancellation);

        var state = earlier?.Stamp?.Events == stamp.Events ? earlier.State : await StateAsync(live, stamp.Name, cancellation);
        return Of(stamp.Name, [.. kept, .. read], state, live.Engine) with { Stamp = stamp, ChangedAt = changedAt };
    }

    /// <summary>In the order of their names.</summary>
    /// <param name="group">Null for every group.</param>
    public static async Task<List<LoadedGroup>> OfPastAsync(PastSnapshot past, string? group, CancellationToken cancellation)
    {
        var members = await past.InGroupsAsync(
            group, state => (Group: state.Description.Group!, Member: MemberOf(state, past.Engine)), cancellation);

        var loaded = new List<LoadedGroup>();
        var byGroup = members.GroupBy(each => each.Group, each => each.Member);
        foreach (var found in byGroup.OrderBy(found => found.Key, StringComparer.Ordinal))
            loaded.Add(Of(found.Key, [.. found], await StateAsync(past, found.Key, cancellation), past.Engine));
        return loaded;
    }

    private static LoadedGroup Of(string name, IReadOnlyList<GroupMember> members, GroupState state, Engine engine) =>
        new(new GroupAccounts(name, engine.HomeCurrency, members, state.Ownerships, state.Eliminations), state, engine);

    private static GroupMember MemberOf(EnterpriseState state, Engine engine) =>
        new(state.ForScoring(), engine) { Name = state.Name, IsClosed = state.Description.Closed };

    private static async Task<GroupState> StateAsync(Snapshot snapshot, string group, CancellationToken cancellation)
    {
        var events = await GroupState.EventsAsync(snapshot.Session, group, cancellation);
        return GroupState.Fold(snapshot.Known(events));
    }
}
