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

    private LatestScores(ScoreIndex index, Quarter? upTo, Dictionary<CohortId, LatestCohort> cohorts)
    {
        this.cohorts = cohorts;
        Index = index;
        UpTo = upTo;
    }

    public ScoreIndex Index { get; }

    /// <summary>Null for no limit.</summary>
    public Quarter? UpTo { get; }

    /// <summary>In no order.</summary>
    public IReadOnlyCollection<LatestCohort> Cohorts => cohorts.Values;

    public long Bytes => cohorts.Values.Sum(cohort => cohort.Bytes);

    private LatestRow?[] BySlot => field ??= ArrangeBySlot();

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

        return new LatestScores(source.Index, upTo, cohorts);
    }

    public LatestCohort? Find(CohortId cohort) => cohorts.GetValueOrDefault(cohort);

    /// <summary>Null unless there is such an enterprise, and it has a statement up to the quarter.</summary>
    public LatestRow? Find(string code) => Index.Find(code) is { } enterprise ? Of(enterprise) : null;

    /// <summary><see cref="Find(string)"/> for a caller that looks for the same code in one version after another.</summary>
    /// <param name="slot">Where it was found the last time. Any value is safe, and the right one saves the search.</param>
    public LatestRow? Find(string code, ref int slot)
    {
        if (slot < BySlot.Length && BySlot[slot] is { } guessed && guessed.Code == code)
            return guessed;

        var found = Find(code);
        slot = found?.Slot ?? 0;
        return found;
    }

    /// <summary>Null if it has no statement up to the quarter.</summary>
    public LatestRow? Of(IndexedEnterprise enterprise) => BySlot[enterprise.Slot];

    private LatestRow?[] ArrangeBySlot()
    {
        var bySlot = new LatestRow?[Index.Slots];
        foreach (var cohort in cohorts.Values)
        {
            foreach (var row in cohort.Rows)
                bySlot[row.Slot] = row;
        }

        return bySlot;
    }
}
