namespace Monitoring.Analysis.Groups;

/// <summary>Who owns a member from one quarter until its next link.</summary>
/// <param name="From">Null for the link that it has from the start.</param>
/// <param name="Owner">The code of another member. Null if it is wholly the group's.</param>
/// <param name="Stake">The owner's share of it: above 0, and at most 1.</param>
public sealed record OwnershipLink(Quarter? From = null, string? Owner = null, decimal Stake = 1)
{
    /// <summary>An owner controls a member if its stake is above this.</summary>
    public const decimal ControlBound = 0.5m;

    public static OwnershipLink Whole { get; } = new();

    internal bool GivesControl => Stake > ControlBound;
}

/// <summary>What people have set of one member's place in its group.</summary>
/// <param name="Links">Oldest first. Before the first, the member is wholly the group's.</param>
/// <param name="FirstQuarter">Unless set, it belongs from its first statement.</param>
/// <param name="LastQuarter">Unless set, it belongs until it is closed, and then up to its last statement.</param>
public sealed record Ownership(IReadOnlyList<OwnershipLink> Links, Quarter? FirstQuarter = null, Quarter? LastQuarter = null)
{
    public static Ownership None { get; } = new([]);

    public OwnershipLink LinkAt(Quarter period) =>
        Links.LastOrDefault(link => link.From is null || link.From <= period) ?? OwnershipLink.Whole;

    /// <summary>Changes the owner, the stake or both. What is null stays as it is.</summary>
    /// <param name="from">The change holds from this quarter until the next link. If null, it holds in every quarter.</param>
    /// <param name="owner">Empty text makes the member wholly the group's.</param>
    public Ownership With(Quarter? from, string? owner, decimal? stake)
    {
        OwnershipLink Changed(OwnershipLink link) => (owner ?? link.Owner) is { Length: > 0 } next
            ? new(link.From, next, stake ?? link.Stake)
            : new(link.From);

        if (from is { } start)
        {
            var added = Changed(LinkAt(start) with { From = start });
            return WithLinks([.. Links.Where(link => link.From != start), added]);
        }

        IEnumerable<OwnershipLink> all = Links is [{ From: null }, ..] ? Links : [OwnershipLink.Whole, .. Links];
        return WithLinks(all.Select(Changed));
    }

    /// <summary>Puts the links in order, and leaves out each that changes nothing.</summary>
    public Ownership WithLinks(IEnumerable<OwnershipLink> links)
    {
        var kept = new List<OwnershipLink>();
        foreach (var link in links.OrderBy(link => link.From))
        {
            var previous = kept.LastOrDefault() ?? OwnershipLink.Whole;
            if (link.Owner != previous.Owner || link.Stake != previous.Stake)
                kept.Add(link);
        }

        return this with { Links = kept };
    }

    public bool Equals(Ownership? other) =>
        other is not null && FirstQuarter == other.FirstQuarter && LastQuarter == other.LastQuarter && Links.SequenceEqual(other.Links);

    public override int GetHashCode() => HashCode.Combine(FirstQuarter, LastQuarter, Links.Count);
}
