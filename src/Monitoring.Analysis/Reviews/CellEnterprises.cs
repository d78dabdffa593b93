using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Reviews;

/// <summary>
/// One enterprise of a cell. Money is in the tenant's currency. With no statement for the period, it has only its labels.
/// </summary>
/// <param name="Verdict">By the review's method.</param>
public sealed record CellEnterprise(
    string Enterprise, string? Name, ReviewCell Labels, Mark? Verdict, double? TotalAssets, double? Liabilities, double? Revenue,
    double? NetProfit, bool Flagged);

/// <summary>Opens a cell into its enterprises.</summary>
public static class CellEnterprises
{
    /// <summary>The columns whose enterprises can be listed.</summary>
    public static IReadOnlyList<string> Counts { get; } =
    [
        .. ReviewMeasure.All.Where(measure => measure.Kind == MeasureKind.Count).Select(measure => measure.Id),
        ReviewColumn.NotFiled, ReviewColumn.Entered, ReviewColumn.Left,
    ];

    /// <summary>Those of the sample's own cell, the largest liabilities first.</summary>
    /// <param name="period">Its place among the review's periods.</param>
    /// <param name="count">One of <see cref="Counts"/>. Null for all that have a statement.</param>
    public static List<CellEnterprise> Of(ReviewSample sample, int period, string? count, CancellationToken cancellation = default)
    {
        var measure = ReviewMeasure.Find(count) ?? ReviewMeasure.Enterprises;
        bool IsCounted(PlacedEnterprise placed, Placement now) => count switch
        {
            ReviewColumn.NotFiled => placed.HasNotFiled(period),
            ReviewColumn.Entered => placed.HasEntered(period),
            ReviewColumn.Left => placed.HasLeft(period),
            _ => now.Statement is { } statement && measure.PartOf(statement) > 0,
        };

        var listed = new List<CellEnterprise>();
        foreach (var placed in sample.Placed(cancellation))
        {
            if (placed.Placements[period] is { } now && sample.Terms.Within.Holds(now.Labels) && IsCounted(placed, now))
                listed.Add(ViewOf(placed.Enterprise, now));
        }

        return [.. listed.OrderByDescending(enterprise => enterprise.Liabilities)];
    }

    private static CellEnterprise ViewOf(ReviewedEnterprise enterprise, Placement placement)
    {
        var statement = placement.Statement;
        return new CellEnterprise(
            enterprise.Code, enterprise.Name, placement.Labels,
            Verdict: statement is null ? null : Mark.Of(statement.Verdict),
            TotalAssets: statement?.TotalAssets.FiniteOrNull(),
            Liabilities: statement?.Liabilities.FiniteOrNull(),
            Revenue: statement?.Revenue.FiniteOrNull(),
            NetProfit: statement?.NetProfit.FiniteOrNull(),
            Flagged: statement?.IsFlagged == true);
    }
}
