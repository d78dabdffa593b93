namespace Monitoring.Analysis.Groups;

/// <summary>Members that would own each other.</summary>
/// <param name="From">The first quarter in which they would. Null if it is so from the start.</param>
/// <param name="Members">Each is owned by the next, and the last is the first again.</param>
public sealed record OwnershipCircle(Quarter? From, IReadOnlyList<string> Members)
{
    /// <summary>The earliest circle that passes through the member, or null if there is none in any quarter.</summary>
    /// <param name="group">Each member's ownership, by its code.</param>
    public static OwnershipCircle? Through(string member, IReadOnlyDictionary<string, Ownership> group)
    {
        // Who owns whom changes only in a quarter in which a link starts.
        var starts = group.Values.SelectMany(ownership => ownership.Links).Select(link => link.From).Distinct().Order();
        foreach (var start in starts)
        {
            if (ChainBackTo(member, start ?? default, group) is { } chain)
                return new OwnershipCircle(start, chain);
        }

        return null;
    }

    private static List<string>? ChainBackTo(string member, Quarter period, IReadOnlyDictionary<string, Ownership> group)
    {
        List<string> chain = [member];
        while (chain.Count <= group.Count && group.GetValueOrDefault(chain[^1])?.LinkAt(period).Owner is { } owner)
        {
            chain.Add(owner);
            if (owner == member)
                return chain;
        }

        return null;
    }
}
