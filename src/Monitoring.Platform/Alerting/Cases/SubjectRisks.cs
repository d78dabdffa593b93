using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Scoring.Risks;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Gives the money at risk of any subject, from that of each enterprise.</summary>
internal sealed class SubjectRisks(IReadOnlyDictionary<string, EnterpriseRisk> byEnterprise)
{
    private ILookup<string, EnterpriseRisk>? byCohort;
    private ILookup<string?, EnterpriseRisk>? byGroup;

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
}
