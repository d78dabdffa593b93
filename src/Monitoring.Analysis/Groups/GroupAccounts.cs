namespace Monitoring.Analysis.Groups;

/// <summary>All that a group's statements are made from. Immutable.</summary>
/// <param name="Currency">The home currency, into which the members' amounts are translated.</param>
/// <param name="Members">The enterprises with the group's label, in any order.</param>
/// <param name="Ownerships">By the member's code. A member that has none is wholly the group's.</param>
public sealed record GroupAccounts(
    string Name,
    string Currency,
    IReadOnlyList<GroupMember> Members,
    IReadOnlyDictionary<string, Ownership> Ownerships,
    IReadOnlyDictionary<Quarter, IReadOnlyList<Elimination>> Eliminations)
{
    /// <summary>The quarters for which a member that then belonged has a statement, oldest first.</summary>
    public IEnumerable<Quarter> Periods => Members
        .SelectMany(member => member.Periods.Where(period => member.BelongsIn(period, OwnershipOf(member.Code))))
        .Distinct()
        .Order();

    public Ownership OwnershipOf(string member) => Ownerships.GetValueOrDefault(member, Ownership.None);

    /// <summary>Those that belong in the quarter, in the order of a tree: each is followed by those that it owns.</summary>
    public IReadOnlyList<MemberPosition> PositionsAt(Quarter period)
    {
        var belonging = Members
            .Where(member => member.BelongsIn(period, OwnershipOf(member.Code)))
            .OrderBy(member => member.Code, StringComparer.Ordinal)
            .Select(member => (member, OwnershipOf(member.Code).LinkAt(period)));
        return MemberPosition.TreeOf([.. belonging]);
    }

    public GroupWorksheet WorksheetAt(Quarter period) => new(period, PositionsAt(period), Eliminations.GetValueOrDefault(period, []));

    /// <summary>The latest earlier quarter that has eliminations, if any has.</summary>
    public Quarter? EliminatedBefore(Quarter period) =>
        Eliminations.Where(quarter => quarter.Key < period && quarter.Value.Count > 0).Max(quarter => (Quarter?)quarter.Key);

    /// <summary>What would be wrong with these as the quarter's eliminations.</summary>
    public IReadOnlyList<EliminationFault> Check(Quarter period, IReadOnlyList<Elimination> entries) =>
        EliminationLimits.Check(period, entries, PositionsAt(period));
}
