using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>The labels of a case's subject, as <see cref="CaseView"/> has them.</summary>
internal readonly record struct SubjectLabels(string? Name, string? Sector, string? Cohort, string? Group)
{
    /// <param name="enterprise">Null unless the subject is an enterprise that is registered.</param>
    public static SubjectLabels Of(CaseSubject subject, EnterpriseView? enterprise) => subject.Kind switch
    {
        SubjectKind.Enterprise => new(enterprise?.Name, enterprise?.Sector, enterprise?.Cohort, enterprise?.Group),
        SubjectKind.Group => new(Name: null, Sector: null, Cohort: null, Group: subject.Id),
        SubjectKind.Cohort => new(Name: null, Sector: null, Cohort: subject.Id, Group: null),
        _ => Of(CellIds.Read(subject.Id)),
    };

    private static SubjectLabels Of(ReviewCell cell) => new(CellWording.Name(cell), Sector: null, cell.Sector ?? cell.Section, Group: null);
}

/// <summary>A case with its subject's money, which is all that is needed to place it in a list.</summary>
/// <param name="Enterprise">Null unless it is about an enterprise that is registered.</param>
/// <param name="MoneyAtRisk">Unknown is NaN.</param>
internal readonly record struct ListedCase(CaseHead Head, IndexedEnterprise? Enterprise, double MoneyAtRisk)
{
    public CaseSubject Subject => Head.Subject;

    public SubjectLabels Labels => SubjectLabels.Of(Head.Subject, Enterprise?.View);

    public static ListedCase Of(CaseHead head, SubjectRisks risks)
    {
        if (head.Subject.Kind != SubjectKind.Enterprise)
            return new(head, Enterprise: null, risks.TotalOf(head.Subject).MoneyAtRisk ?? Numbers.Unknown);

        return head.RowIn(risks.Latest) is { } row
            ? new(head, row.Indexed, row.MoneyAtRisk.FiniteOrNull() ?? Numbers.Unknown)
            : new(head, risks.Latest.Index.Find(head.Subject.Id), Numbers.Unknown);
    }

    /// <param name="folded">A search, as <see cref="SearchText.Fold"/> gives it.</param>
    public bool Matches(string folded) =>
        Enterprise?.Matches(folded) ?? SearchText.Of(Subject.Id, Labels.Name).Contains(folded, StringComparison.Ordinal);
}
