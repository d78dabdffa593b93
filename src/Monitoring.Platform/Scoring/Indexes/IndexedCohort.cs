using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>
/// Stands for one cohort's scores in one quarter. It is replaced when they change, so whatever was worked out from them holds for as
/// long as the index has the same object.
/// </summary>
/// <param name="readAt">The sequence number of the snapshot in which they were first seen as they are.</param>
internal sealed class CohortVersion(CohortKey key, long readAt)
{
    public CohortKey Key => key;

    public Quarter Period => key.Period;

    public long ReadAt => readAt;
}

/// <summary>One cohort of the index, in all its quarters. It is replaced when one of its enterprises or quarters changes.</summary>
/// <param name="enterprises">In the ordinal order of their codes. Some may have no statement.</param>
/// <param name="quarters">Those that have a statement, oldest first.</param>
internal sealed class IndexedCohort(CohortId id, IndexedEnterprise[] enterprises, CohortVersion[] quarters)
{
    public CohortId Id => id;

    public IndexedEnterprise[] Enterprises => enterprises;

    public CohortVersion[] Quarters => quarters;

    /// <summary>The enterprises that are members in one of its quarters, in the order of its scores.</summary>
    public IndexedEnterprise[] MembersOf(CohortScores scores)
    {
        var members = new IndexedEnterprise[scores.Enterprises.Length];
        var cursor = 0;
        for (var member = 0; member < members.Length; member++)
        {
            while (enterprises[cursor].Code != scores.Enterprises[member])
                cursor++;
            members[member] = enterprises[cursor++];
        }

        return members;
    }
}
