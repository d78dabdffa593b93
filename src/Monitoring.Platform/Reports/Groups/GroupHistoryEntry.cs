using System.Text.Json.Serialization;
using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Groups;

namespace Monitoring.Platform.Reports.Groups;

/// <summary>One event of a group, and what it changed.</summary>
/// <param name="Number">Its place in the group's history, from 1.</param>
/// <param name="Event"><c>ownership_set</c> or <c>eliminations_set</c>.</param>
public sealed record GroupHistoryEntry(long Number, string Event, DateTimeOffset RecordedAt, Author By)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OwnershipChange? Ownership { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EliminationsChange? Eliminations { get; init; }

    /// <summary>Oldest first.</summary>
    internal static List<GroupHistoryEntry> Of(IEnumerable<IEvent> events)
    {
        var entries = new List<GroupHistoryEntry>();
        var before = GroupState.Initial;
        foreach (var recorded in events)
        {
            entries.Add(Of(before, recorded));
            before = before.After(recorded);
        }

        return entries;
    }

    private static GroupHistoryEntry Of(GroupState before, IEvent recorded)
    {
        var entry = new GroupHistoryEntry(recorded.Version, recorded.EventTypeName, AsOf.Of(recorded).Time, ((Recorded)recorded.Data).By);
        return recorded.Data switch
        {
            OwnershipSet set => entry with { Ownership = new(set.Member, before.OwnershipOf(set.Member), set.Ownership) },
            EliminationsSet set => entry with { Eliminations = EliminationsChange.Of(before.EliminationsOf(set.Period), set) },
            _ => entry,
        };
    }
}

public sealed record OwnershipChange(string Member, Ownership Before, Ownership After);

/// <summary>An entry whose amount changed is among both the removed and the added.</summary>
public sealed record EliminationsChange(Quarter Period, IReadOnlyList<Elimination> Removed, IReadOnlyList<Elimination> Added)
{
    internal static EliminationsChange Of(IReadOnlyList<Elimination> before, EliminationsSet set) =>
        new(set.Period, Without(before, set.Entries), Without(set.Entries, before));

    /// <summary>A quarter may have the same entry twice, so each of the others takes away only one.</summary>
    private static List<Elimination> Without(IReadOnlyList<Elimination> entries, IReadOnlyList<Elimination> others)
    {
        var unmatched = others.CountBy(entry => entry).ToDictionary();
        var left = new List<Elimination>();
        foreach (var entry in entries)
        {
            if (unmatched.GetValueOrDefault(entry) > 0)
                unmatched[entry]--;
            else
                left.Add(entry);
        }

        return left;
    }
}
