using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>What a batch does to members, and so which cohorts it must rescore.</summary>
/// <param name="everyCohort">True if the rules changed, so that even a cohort of unchanged members may score differently.</param>
internal sealed class MemberChanges(bool everyCohort)
{
    private readonly Dictionary<CohortKey, List<Member>> arrivals = [];
    private readonly HashSet<(string, Quarter)> outdated = [];
    private readonly Dictionary<CohortKey, int> forgotten = [];

    /// <summary>The stored members that are gone, or replaced.</summary>
    public IEnumerable<(string Enterprise, Quarter Period)> Outdated => outdated;

    public IEnumerable<Member> Arrivals => arrivals.Values.SelectMany(members => members);

    public IEnumerable<CohortKey> Cohorts => arrivals.Keys;

    /// <param name="stored">Every stored member of some enterprises.</param>
    /// <param name="current">Every member that those enterprises should now have.</param>
    public void Compare(IEnumerable<Member> stored, IEnumerable<Member> current)
    {
        var before = stored.ToDictionary(Identity);
        foreach (var member in current)
        {
            if (before.Remove(Identity(member), out var old) && old.Key == member.Key && old.Values.AsSpan().SequenceEqual(member.Values))
            {
                if (everyCohort)
                    Touch(member.Key);
                continue;
            }

            Touch(member.Key).Add(member);
            if (old is not null)
                Outdate(old);
        }

        foreach (var old in before.Values)
            Outdate(old);
    }

    public List<Member> MembersOf(CohortKey key, IEnumerable<Member> stored) =>
        [.. stored.Where(member => !outdated.Contains(Identity(member))), .. arrivals[key]];

    /// <summary>Once the changes so far are stored, only which cohorts they touched need be kept.</summary>
    public void ForgetMembers()
    {
        outdated.Clear();
        foreach (var (key, members) in arrivals)
        {
            forgotten[key] = ForgottenIn(key) + members.Count;
            members.Clear();
        }
    }

    /// <summary>How many of the cohort's arrivals are stored already.</summary>
    public int ForgottenIn(CohortKey key) => forgotten.GetValueOrDefault(key);

    private static (string, Quarter) Identity(Member member) => (member.Enterprise, member.Key.Period);

    private void Outdate(Member old)
    {
        Touch(old.Key);
        outdated.Add(Identity(old));
    }

    private List<Member> Touch(CohortKey key) => arrivals.TryGetValue(key, out var members) ? members : arrivals[key] = [];
}
