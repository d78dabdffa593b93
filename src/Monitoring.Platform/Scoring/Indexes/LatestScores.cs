using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>
/// Every enterprise of an index at its last statement up to some quarter. The database stores scores by cohort, in a form that SQL
/// cannot sort or page by score, so the lists are made from this. It never changes, so requests can share it.
/// </summary>
internal sealed class LatestScores
{
    private readonly Dictionary<CohortId, LatestCohort> cohorts;
    private readonly LatestRow?[] bySlot;

    private LatestScores(ScoreIndex index, Quarter? upTo, Dictionary<CohortId, LatestCohort> cohorts, LatestScores? earlier)
    {
        this.cohorts = cohorts;
        bySlot = ArrangeBySlot(index.Slots, earlier);
        Index = index;
        UpTo = upTo;
    }

    public ScoreIndex Index { get; }

    /// <summary>Null for no limit.</summary>
    public Quarter? UpTo { get; }

    /// <summary>In no order.</summary>
    public IReadOnlyCollection<LatestCohort> Cohorts => cohorts.Values;

    public long Bytes => cohorts.Values.Sum(cohort => cohort.Bytes);

    /// <param name="earlier">From any index of the tenant, and up to any quarter. Only what it lacks is read.</param>
    public static async Task<LatestScores> LoadAsync(
        IndexedSnapshot source, Quarter? upTo, LatestScores? earlier, CancellationToken cancellation)
    {
        var cohorts = new Dictionary<CohortId, LatestCohort>();
        foreach (var cohort in source.Index.Cohorts)
        {
            var known = earlier?.Find(cohort.Id);
            var isCurrent = known?.Cohort == cohort && earlier?.UpTo == upTo;
            cohorts[cohort.Id] = isCurrent ? known! : await LatestCohort.LoadAsync(source, cohort, upTo, known, cancellation);
        }

        return new LatestScores(source.Index, upTo, cohorts, earlier);
    }

    public LatestCohort? Find(CohortId cohort) => cohorts.GetValueOrDefault(cohort);

    /// <summary>Null unless there is such an enterprise, and it has a statement up to the quarter.</summary>
    public LatestRow? Find(string code) => Index.Find(code) is { } enterprise ? Of(enterprise) : null;

    /// <summary>Null if no enterprise with a statement up to the quarter has that slot.</summary>
    public LatestRow? At(int slot) => slot < bySlot.Length ? bySlot[slot] : null;

    /// <summary>Null if it has no statement up to the quarter.</summary>
    public LatestRow? Of(IndexedEnterprise enterprise) => bySlot[enterprise.Slot];

    /// <summary>It visits only the rows of the cohorts that differ from the earlier ones.</summary>
    private LatestRow?[] ArrangeBySlot(int slots, LatestScores? earlier)
    {
        var arranged = new LatestRow?[Math.Max(slots, earlier?.bySlot.Length ?? 0)];
        earlier?.bySlot.CopyTo(arranged, 0);

        var before = earlier?.Cohorts ?? [];
        foreach (var row in before.Except(Cohorts).SelectMany(cohort => cohort.Rows))
            arranged[row.Slot] = null;
        foreach (var row in Cohorts.Except(before).SelectMany(cohort => cohort.Rows))
            arranged[row.Slot] = row;
        return arranged;
    }
}
