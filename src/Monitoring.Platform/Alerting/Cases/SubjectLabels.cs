using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>The labels of a case's subject, as <see cref="CaseView"/> has them.</summary>
internal readonly record struct SubjectLabels(string? Name, string? Sector, string? Cohort, string? Group)
{
    public static SubjectLabels Of(CaseSubject subject, ScoreIndex index) => subject.Kind switch
    {
        SubjectKind.Enterprise => Of(index.Find(subject.Id)?.View),
        SubjectKind.Group => new(Name: null, Sector: null, Cohort: null, Group: subject.Id),
        SubjectKind.Cohort => new(Name: null, Sector: null, Cohort: subject.Id, Group: null),
        _ => Of(CellIds.Read(subject.Id)),
    };

    private static SubjectLabels Of(EnterpriseView? view) => new(view?.Name, view?.Sector, view?.Cohort, view?.Group);

    private static SubjectLabels Of(ReviewCell cell) => new(CellWording.Name(cell), Sector: null, cell.Sector ?? cell.Section, Group: null);
}
