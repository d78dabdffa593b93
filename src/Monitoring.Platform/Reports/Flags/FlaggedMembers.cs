using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Flags;

/// <summary>The members of a cohort whose scores in a quarter rest on an open flag.</summary>
internal sealed class FlaggedMembers : ICohortDigest<(int Slot, FlagSet Flags)[]>
{
    public string Kind => nameof(FlaggedMembers);

    public CacheWorth Worth => CacheWorth.Essential;

    /// <summary>By each enterprise's slot, the flags that its scores in any quarter rest on.</summary>
    public static async Task<FlagSet[]> BySlotAsync(IndexedSnapshot indexed, CancellationToken cancellation)
    {
        var bySlot = new FlagSet[indexed.Index.Slots];
        foreach (var cohort in indexed.Index.Cohorts)
        {
            var quarters = await indexed.DigestAsync(new FlaggedMembers(), cohort, cohort.Quarters, cancellation);
            foreach (var (slot, flags) in quarters.SelectMany(members => members))
                bySlot[slot] = bySlot[slot].With(flags);
        }

        return bySlot;
    }

    public (int Slot, FlagSet Flags)[] Of(CohortScores scores, IndexedCohort cohort) =>
    [
        .. cohort.MembersOf(scores)
            .Select((enterprise, member) => (enterprise.Slot, scores.Row(member).Flags))
            .Where(member => !member.Flags.IsEmpty),
    ];

    public long BytesOf((int Slot, FlagSet Flags)[] value) => Footprint.Of(value);
}
