using Monitoring.Analysis.Reviews;

namespace Monitoring.Platform.Alerting.Alerts;

/// <param name="Contribution">Its part of the cell's share at crisis, or of the rise in that share.</param>
public sealed record CellContributor(string Enterprise, string? Name, double Contribution);

/// <summary>The counts that the review gives beside a cell's figure.</summary>
public sealed record CellCoverage(int Filed, int NotFiled, int Dormant, int Flagged, int Unscored, int WithoutRate)
{
    internal static CellCoverage Of(ReviewRow row)
    {
        int Count(string column) => (int)row.FigureOf(column)!.Value;
        return new(
            Count(ReviewMeasure.Enterprises.Id), Count(ReviewColumn.NotFiled), Count("dormant"), Count("flagged"), Count("unscored"),
            Count("without_rate"));
    }
}

/// <summary>A cell of the review, when an alert on it was raised. Money is in the evidence's currency.</summary>
/// <param name="Share">The review's crisis_liabilities_share.</param>
/// <param name="ShareYearBefore">Null unless the condition is on the rise.</param>
/// <param name="ScoredLiabilities">What the share is a share of: the liabilities of those that have the score.</param>
/// <param name="Largest">The three that add most to what the condition measures.</param>
public sealed record CellEvidence(
    double Share, double? ShareYearBefore, double CrisisLiabilities, double ScoredLiabilities, CellCoverage Coverage,
    IReadOnlyList<CellContributor> Largest);
