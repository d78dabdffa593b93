using System.Collections.Immutable;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>What people have entered for a group, after some of its events.</summary>
internal sealed record GroupState
{
    public const string StreamPrefix = "group/";

    public static GroupState Initial { get; } = new();

    /// <summary>By the member's code. An enterprise that leaves the group keeps its entry, which counts again if it comes back.</summary>
    public ImmutableDictionary<string, Ownership> Ownerships { get; private init; } = ImmutableDictionary<string, Ownership>.Empty;

    public ImmutableDictionary<Quarter, IReadOnlyList<Elimination>> Eliminations { get; private init; } =
        ImmutableDictionary<Quarter, IReadOnlyList<Elimination>>.Empty;

    public ImmutableDictionary<string, GroupEdit> OwnershipEdits { get; private init; } = ImmutableDictionary<string, GroupEdit>.Empty;

    public ImmutableDictionary<Quarter, GroupEdit> EliminationEdits { get; private init; } = ImmutableDictionary<Quarter, GroupEdit>.Empty;

    public static string StreamOf(string group) => StreamPrefix + group;

    /// <summary>Oldest first.</summary>
    public static Task<IEnumerable<IEvent>> EventsAsync(IQuerySession session, string group, CancellationToken cancellation) =>
        Streams.ReadAsync(session, [StreamOf(group)], cancellation);

    /// <param name="asOf">Null for all the events that are stored.</param>
    public static async Task<GroupState> LoadAsync(IQuerySession session, string group, AsOf? asOf, CancellationToken cancellation)
    {
        var events = await EventsAsync(session, group, cancellation);
        return Fold(asOf?.Known(events) ?? events);
    }

    public static GroupState Fold(IEnumerable<IEvent> events) => events.Aggregate(Initial, (state, recorded) => state.After(recorded));

    public Ownership OwnershipOf(string member) => Ownerships.GetValueOrDefault(member, Ownership.None);

    public IReadOnlyList<Elimination> EliminationsOf(Quarter period) => Eliminations.GetValueOrDefault(period, []);

    public GroupState After(IEvent recorded) => recorded.Data switch
    {
        OwnershipSet set => this with
        {
            Ownerships = Ownerships.SetItem(set.Member, set.Ownership),
            OwnershipEdits = OwnershipEdits.SetItem(set.Member, new(recorded.Version, set.By)),
        },
        EliminationsSet set => this with
        {
            Eliminations = Eliminations.SetItem(set.Period, set.Entries),
            EliminationEdits = EliminationEdits.SetItem(set.Period, new(recorded.Version, set.By)),
        },
        _ => this,
    };
}

/// <summary>The last time that someone saved a member's ownership or a quarter's eliminations.</summary>
/// <param name="Version">The event's place in the group's stream.</param>
internal sealed record GroupEdit(long Version, Author By)
{
    /// <summary>Refuses a change that would overwrite an edit which its author has not seen.</summary>
    /// <param name="edited">The version that the author saw. A caller that gives none is never refused.</param>
    public static Failure? Conflict(GroupEdit? last, long? edited)
    {
        if (edited is null || edited == (last?.Version ?? 0))
            return null;
        if (last is null)
            return Failure.Conflict("group-edit-never-saved", "Nobody has saved this yet, so it is at version 0. Nothing was changed.");

        return Failure.Conflict(
            "group-edit-stale",
            $"{last.By.Name} has changed this since you read it. Nothing was changed. Read it again, and make your change there.");
    }
}
