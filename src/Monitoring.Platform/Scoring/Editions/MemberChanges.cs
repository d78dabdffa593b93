using Monitoring.Analysis.Cohorts;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>How the members of one cohort and quarter change.</summary>
internal sealed class CohortChange
{
    /// <summary>The members that the cohort gains, and those that replace a stored one.</summary>
    public List<Member> Added { get; } = [];

    /// <summary>The codes of the stored members that are gone or replaced.</summary>
    public List<string> Removed { get; } = [];
}

/// <summary>The members that some events add and remove, by cohort and quarter.</summary>
internal sealed class MemberChanges
{
    private readonly Dictionary<CohortKey, CohortChange> byCohort = [];

    public IReadOnlyDictionary<CohortKey, CohortChange> ByCohort => byCohort;

    /// <param name="stored">Every stored member of one enterprise.</param>
    /// <param name="current">Every member that it should now have.</param>
    public void Compare(Member[] stored, Member[] current)
    {
        foreach (var member in stored.Where(member => !HasEqual(current, member)))
            ChangeOf(member.Key).Removed.Add(member.Enterprise);
        foreach (var member in current.Where(member => !HasEqual(stored, member)))
            ChangeOf(member.Key).Added.Add(member);
    }

    private static bool HasEqual(Member[] members, Member member) =>
        Array.Exists(members, other => other.Key == member.Key && other.Values.AsSpan().SequenceEqual(member.Values));

    private CohortChange ChangeOf(CohortKey key)
    {
        if (!byCohort.TryGetValue(key, out var change))
            byCohort[key] = change = new CohortChange();
        return change;
    }
}
