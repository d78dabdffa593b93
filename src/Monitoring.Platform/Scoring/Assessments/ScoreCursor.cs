using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;

namespace Monitoring.Platform.Scoring.Assessments;

/// <summary>The last row of a page of the score table, which is ordered by period, cohort and enterprise.</summary>
internal sealed record ScoreCursor(Quarter Period, string Cohort, string Enterprise)
{
    /// <summary>Whether every row of that cohort and quarter was on earlier pages.</summary>
    public bool IsPast(CohortKey key) => CompareTo(key) > 0;

    /// <summary>Whether that enterprise's row belongs on a later page.</summary>
    public bool IsBefore(CohortKey key, string enterprise)
    {
        var order = CompareTo(key);
        return order < 0 || (order == 0 && string.CompareOrdinal(Enterprise, enterprise) < 0);
    }

    private int CompareTo(CohortKey key) =>
        Period == key.Period ? string.CompareOrdinal(Cohort, key.Cohort) : Period.CompareTo(key.Period);
}
