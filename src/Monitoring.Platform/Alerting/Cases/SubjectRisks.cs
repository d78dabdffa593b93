using System.Runtime.CompilerServices;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Gives the money at risk of any subject, from that of each enterprise. Not for use from several threads.</summary>
internal sealed class SubjectRisks(LatestScores latest, Engine engine)
{
    /// <summary>A cohort's rows never change, but their sizes depend on the engine's rate of the euro too.</summary>
    private static readonly ConditionalWeakTable<LatestCohort, Labelled> ByCohort = [];

    private ILookup<string?, LatestRow>? byGroup;
    private List<IGrouping<ReviewCell, LatestRow>>? byLabels;

    public LatestScores Latest => latest;

    /// <summary>Null unless the subject is an enterprise that has a statement.</summary>
    public LatestRow? OfEnterprise(CaseSubject subject) => subject.Kind == SubjectKind.Enterprise ? latest.Find(subject.Id) : null;

    public MoneyTotals TotalOf(CaseSubject subject)
    {
        if (subject.Kind == SubjectKind.Cohort && latest.Find(new CohortId(subject.Id)) is { } cohort)
            return cohort.WatchedMoney.Totals;

        var tally = new MoneyTally();
        foreach (var member in MembersOf(subject))
            member.AddTo(tally);
        return tally.Totals;
    }

    /// <summary>Peers only fill a cohort, and closed enterprises are gone, so neither is a member of a wider subject.</summary>
    public IEnumerable<LatestRow> MembersOf(CaseSubject subject)
    {
        switch (subject.Kind)
        {
            case SubjectKind.Cohort:
                return (latest.Find(new CohortId(subject.Id))?.Rows ?? []).Where(row => row.IsWatched);
            case SubjectKind.Group:
                byGroup ??= latest.Cohorts.SelectMany(cohort => cohort.InGroups).ToLookup(row => row.Group);
                return byGroup[subject.Id].Where(row => row.IsWatched);
            case SubjectKind.Cell:
                byLabels ??= [.. latest.Cohorts.SelectMany(WatchedByLabels)];
                var cell = CellIds.Read(subject.Id);
                return byLabels.Where(labelled => cell.Holds(labelled.Key)).SelectMany(labelled => labelled);
            default:
                return OfEnterprise(subject) is { } row ? [row] : [];
        }
    }

    private ILookup<ReviewCell, LatestRow> WatchedByLabels(LatestCohort cohort)
    {
        if (ByCohort.TryGetValue(cohort, out var known) && known.Engine == engine)
            return known.Rows;

        var rows = cohort.Rows.Where(row => row.IsWatched).ToLookup(LabelsOf);
        ByCohort.AddOrUpdate(cohort, new Labelled(engine, rows));
        return rows;
    }

    /// <summary>Its size is that of its latest statement.</summary>
    private ReviewCell LabelsOf(LatestRow row)
    {
        var enterprise = row.Enterprise;
        var size = engine.SizeOf(row.Row.RiskFigures, row.Period);
        return ReviewCell.Of(enterprise.Sector, enterprise.Region, enterprise.Group) with { Size = size.Class.Id() };
    }

    private sealed record Labelled(Engine Engine, ILookup<ReviewCell, LatestRow> Rows);
}
