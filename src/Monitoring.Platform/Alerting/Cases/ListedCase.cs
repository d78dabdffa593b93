using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>One of the joined cases, with all that is needed to place it in a list.</summary>
internal readonly struct ListedCase(JoinedCases cases, int place)
{
    public ref CaseHead Head => ref cases.Heads[place];

    /// <summary>Null unless it is about an enterprise that has a statement.</summary>
    public LatestRow? Row => cases.Rows[place];

    /// <summary>Unknown is NaN.</summary>
    public double MoneyAtRisk => cases.MoneyAtRisk[place];

    public string? Name => Row is { } row ? row.Name : Labels.Name;

    public string? Cohort => Row is { } row ? row.Cohort : Labels.Cohort;

    public string? Group => Row is { } row ? row.Group : Labels.Group;

    public string? Sector => Row is { } row ? row.Enterprise.Sector : Labels.Sector;

    private SubjectLabels Labels => SubjectLabels.Of(Head.Subject, cases.Index);

    /// <param name="folded">A search, as <see cref="SearchText.Fold"/> gives it.</param>
    public bool Matches(string folded) =>
        Row?.Indexed.Matches(folded) ?? SearchText.Of(Head.SubjectId, Name).Contains(folded, StringComparison.Ordinal);
}
