using System.Collections;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Adds up the money at risk of subjects that may overlap, with each enterprise counted once.</summary>
internal sealed class DistinctMoney
{
    private readonly MoneyTally money = new();
    private readonly HashSet<string> wholeCohorts = [];
    private readonly BitArray counted;

    /// <param name="wider">The subjects that are not enterprises, each once.</param>
    public DistinctMoney(SubjectRisks risks, IEnumerable<CaseSubject> wider)
    {
        counted = new BitArray(risks.Latest.Index.Slots);

        // A cohort's sum is kept, so its members need not be visited.
        var byIsCohort = wider.ToLookup(subject => subject.Kind == SubjectKind.Cohort);
        foreach (var subject in byIsCohort[true])
        {
            wholeCohorts.Add(subject.Id);
            if (risks.Latest.Find(new CohortId(subject.Id)) is { } cohort)
                money.Add(cohort.WatchedMoney);
        }

        foreach (var member in byIsCohort[false].SelectMany(risks.MembersOf))
            Add(member);
    }

    /// <summary>Null if none of it is known.</summary>
    public double? AtRisk => money.Totals.MoneyAtRisk;

    public void Add(LatestRow enterprise)
    {
        if (counted[enterprise.Slot] || (enterprise.IsWatched && wholeCohorts.Contains(enterprise.Cohort)))
            return;
        counted[enterprise.Slot] = true;
        money.Add(exposure: Numbers.Unknown, enterprise.MoneyAtRisk);
    }
}
