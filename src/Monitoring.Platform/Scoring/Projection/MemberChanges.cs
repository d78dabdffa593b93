using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>The members that a batch adds and removes, and so the cohorts that it must rescore.</summary>
/// <param name="everyCohort">True if the configuration changed, so that even a cohort of unchanged members may score differently.</param>
internal sealed class MemberChanges(bool everyCohort)
{
    /// <summary>It has an entry for every cohort to rescore, even one that gains no member.</summary>
    private readonly Dictionary<CohortKey, List<Member>> added = [];
    private readonly HashSet<(string Enterprise, Quarter Period)> removed = [];
    private readonly Dictionary<CohortKey, int> flushedCounts = [];

    /// <summary>The stored members that are gone, or that an added one replaces.</summary>
    public IEnumerable<(string Enterprise, Quarter Period)> Removed => removed;

    public IEnumerable<Member> Added => added.Values.SelectMany(members => members);

    /// <summary>The cohorts to rescore.</summary>
    public IEnumerable<CohortKey> Cohorts => added.Keys;

    /// <param name="stored">Every stored member of some enterprises.</param>
    /// <param name="current">Every member that those enterprises should now have.</param>
    public void Compare(IEnumerable<Member> stored, IEnumerable<Member> current)
    {
        var unmatched = stored.ToDictionary(IdentityOf);
        foreach (var member in current)
        {
            unmatched.Remove(IdentityOf(member), out var before);
            if (before is not null && AreEqual(before, member))
            {
                if (everyCohort)
                    MarkForRescoring(member.Key);
                continue;
            }

            MarkForRescoring(member.Key);
            added[member.Key].Add(member);
            if (before is not null)
                Remove(before);
        }

        foreach (var withdrawn in unmatched.Values)
            Remove(withdrawn);
    }

    /// <summary>The cohort's members after the batch. Queued writes cannot be read yet, so they are applied here in memory.</summary>
    public List<Member> AppliedTo(CohortKey key, IEnumerable<Member> stored) =>
        [.. stored.Where(member => !removed.Contains(IdentityOf(member))), .. added[key]];

    /// <summary>Frees the members that are now stored. Only the cohorts to rescore, and their growth, are remembered.</summary>
    public void MarkFlushed()
    {
        removed.Clear();
        foreach (var (key, members) in added)
        {
            flushedCounts[key] = FlushedIn(key) + members.Count;
            members.Clear();
        }
    }

    /// <summary>How many of the members added to the cohort are stored already.</summary>
    public int FlushedIn(CohortKey key) => flushedCounts.GetValueOrDefault(key);

    private static (string Enterprise, Quarter Period) IdentityOf(Member member) => (member.Enterprise, member.Key.Period);

    private static bool AreEqual(Member one, Member other) => one.Key == other.Key && one.Values.AsSpan().SequenceEqual(other.Values);

    private void Remove(Member member)
    {
        MarkForRescoring(member.Key);
        removed.Add(IdentityOf(member));
    }

    private void MarkForRescoring(CohortKey key)
    {
        if (!added.ContainsKey(key))
            added[key] = [];
    }
}
