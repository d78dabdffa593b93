using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Scoring.Risks;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Gives the money at risk of any subject, from that of each enterprise.</summary>
internal sealed class SubjectRisks(IReadOnlyDictionary<string, EnterpriseRisk> byEnterprise, Engine engine)
{
    private ILookup<string, EnterpriseRisk>? byCohort;
    private ILookup<string?, EnterpriseRisk>? byGroup;
    private ILookup<ReviewCell, EnterpriseRisk>? byLabels;

    /// <summary>Peers only fill a cohort, and closed enterprises are gone, so neither adds to a sum.</summary>
    private IEnumerable<EnterpriseRisk> Watched => byEnterprise.Values.Where(risk => risk.Enterprise is { Peer: false, Closed: false });

    /// <summary>Null unless the subject is an enterprise that has a statement.</summary>
    public EnterpriseRisk? OfEnterprise(CaseSubject subject) =>
        subject.Kind == SubjectKind.Enterprise ? byEnterprise.GetValueOrDefault(subject.Id) : null;

    public IEnumerable<EnterpriseRisk> MembersOf(CaseSubject subject)
    {
        switch (subject.Kind)
        {
            case SubjectKind.Cohort:
                byCohort ??= Watched.ToLookup(risk => risk.Enterprise.Cohort);
                return byCohort[subject.Id];
            case SubjectKind.Group:
                byGroup ??= Watched.ToLookup(risk => risk.Enterprise.Group);
                return byGroup[subject.Id];
            case SubjectKind.Cell:
                byLabels ??= Watched.ToLookup(LabelsOf);
                var cell = CellIds.Read(subject.Id);
                return byLabels.Where(labelled => cell.Holds(labelled.Key)).SelectMany(labelled => labelled);
            default:
                return OfEnterprise(subject) is { } risk ? [risk] : [];
        }
    }

    /// <summary>An enterprise counts once, even if its cohort or group is among the subjects too.</summary>
    public MoneyTotals TotalOf(params IEnumerable<CaseSubject> subjects)
    {
        var members = subjects.SelectMany(MembersOf).DistinctBy(risk => risk.Enterprise.Code);
        return MoneyTotals.OfRows(members.Select(risk => risk.Row));
    }

    /// <summary>Its size is that of its latest statement.</summary>
    private ReviewCell LabelsOf(EnterpriseRisk risk)
    {
        var enterprise = risk.Enterprise;
        var size = engine.SizeOf(risk.Row.RiskFigures, risk.Row.Period);
        return ReviewCell.Of(enterprise.Sector, enterprise.Region, enterprise.Group) with { Size = size.Class.Id() };
    }
}
