namespace Monitoring.Analysis.Groups;

public enum MemberStanding
{
    /// <summary>Every link above it gives control, so its figures are added in full.</summary>
    Consolidated,

    /// <summary>A link above it gives no control. It is listed beside the group.</summary>
    NotControlled,

    /// <summary>An owner above it is not a member in that quarter, so nobody can tell whether it should be added.</summary>
    Detached,
}

/// <summary>One member's place in its group in one quarter.</summary>
/// <param name="Depth">The number of members above it.</param>
/// <param name="EffectiveStake">The product of the stakes up the chain. Null if the chain leaves the group.</param>
public sealed record MemberPosition(GroupMember Member, OwnershipLink Link, int Depth, decimal? EffectiveStake, MemberStanding Standing)
{
    public bool IsConsolidated => Standing == MemberStanding.Consolidated;

    /// <summary>The members in the order of a tree: each is followed by those that it owns.</summary>
    /// <param name="members">Those that belong in the quarter, with their links, by code.</param>
    internal static List<MemberPosition> TreeOf(IReadOnlyList<(GroupMember Member, OwnershipLink Link)> members)
    {
        var codes = members.Select(each => each.Member.Code).ToHashSet();
        var owned = members.ToLookup(each => each.Link.Owner);
        var tops = members.Where(each => each.Link.Owner is null || !codes.Contains(each.Link.Owner));

        var tree = new List<MemberPosition>(members.Count);
        var waiting = new Stack<MemberPosition>(tops.Select(each => AtTop(each.Member, each.Link)).Reverse());
        while (waiting.TryPop(out var position))
        {
            tree.Add(position);
            codes.Remove(position.Member.Code);
            foreach (var (member, link) in owned[position.Member.Code].Reverse())
                waiting.Push(position.Below(member, link));
        }

        // Commands refuse a circle, but a caller of this library or an edited backup may still bring one.
        var inCircles = members.Where(each => codes.Contains(each.Member.Code));
        tree.AddRange(inCircles.Select(each => new MemberPosition(each.Member, each.Link, 0, null, MemberStanding.Detached)));
        return tree;
    }

    private static MemberPosition AtTop(GroupMember member, OwnershipLink link)
    {
        if (link.Owner is null)
            return new(member, link, 0, 1, MemberStanding.Consolidated);
        return new(member, link, 0, null, link.GivesControl ? MemberStanding.Detached : MemberStanding.NotControlled);
    }

    private MemberPosition Below(GroupMember member, OwnershipLink link) =>
        new(member, link, Depth + 1, EffectiveStake * link.Stake, link.GivesControl ? Standing : MemberStanding.NotControlled);
}
