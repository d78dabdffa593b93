using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Reviews;

/// <summary>What a sector review is asked for.</summary>
/// <param name="By">With none, there are only totals.</param>
/// <param name="Periods">Oldest first, with none twice.</param>
public sealed record ReviewTerms(IReadOnlyList<Dimension> By, IReadOnlyList<Quarter> Periods)
{
    public const int MostPeriods = 40;
    public const int MostRatios = 8;

    /// <summary>True to keep only those with a statement in every period, each at its size in the first.</summary>
    public bool Constant { get; init; }

    /// <summary>The method that says who is at crisis.</summary>
    public string Method { get; init; } = Rating.MethodId;

    /// <summary>Only the enterprises of this cell are reviewed.</summary>
    public ReviewCell Within { get; init; } = ReviewCell.Total;

    /// <summary>Each adds its quartiles and its weighted value.</summary>
    public IReadOnlyList<Ratio> Ratios { get; init; } = [];
}

/// <summary>An enterprise with its labels and its scores.</summary>
/// <param name="Rows">Oldest first.</param>
public sealed record ReviewedEnterprise(
    string Code, string? Name, string? Sector, string? Region, string? Group, bool Closed, IReadOnlyList<ScoreRow> Rows);
