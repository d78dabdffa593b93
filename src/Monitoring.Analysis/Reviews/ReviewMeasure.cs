using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Reviews;

public enum MeasureKind
{
    Count,
    Money,
    Share,
}

/// <summary>A column of the review: a sum over a cell's statements, or one such sum as a share of another.</summary>
/// <param name="PartOf">What a statement adds to the sum. NaN adds nothing.</param>
/// <param name="WholeOf">For a share: what a statement adds to the sum that it is a share of.</param>
public sealed record ReviewMeasure(
    string Id, string Name, MeasureKind Kind, Func<ReviewedStatement, double> PartOf, Func<ReviewedStatement, double>? WholeOf = null)
{
    public static ReviewMeasure Enterprises { get; } = Count("enterprises", "Enterprises", _ => true);

    public static ReviewMeasure Revenue { get; } = new("revenue", "Revenue", MeasureKind.Money, statement => statement.Revenue);

    public static ReviewMeasure Scored { get; } = Count("scored", "Scored", statement => statement.IsScored);

    public static ReviewMeasure CrisisLiabilitiesShare { get; } =
        ShareAtCrisis("crisis_liabilities_share", "Share of liabilities at crisis", statement => statement.Liabilities);

    public static IReadOnlyList<ReviewMeasure> All { get; } =
    [
        Enterprises,
        Count("dormant", "Dormant", statement => statement.IsDormant),
        Count("negative_equity", "With negative equity", statement => statement.HasNegativeEquity),
        new("total_assets", "Total assets", MeasureKind.Money, statement => statement.TotalAssets),
        new("equity", "Equity", MeasureKind.Money, statement => statement.Equity),
        new("liabilities", "Liabilities", MeasureKind.Money, statement => statement.Liabilities),
        Revenue,
        new("net_profit", "Net profit", MeasureKind.Money, statement => statement.NetProfit),
        Scored,
        Count("crisis", "At crisis", statement => statement.IsAtCrisis),
        ShareAtCrisis("crisis_share", "Share of enterprises at crisis", _ => 1),
        CrisisLiabilitiesShare,
        ShareAtCrisis("crisis_revenue_share", "Share of revenue at crisis", statement => statement.Revenue),
        Count("unscored", "Unscored", statement => !statement.IsScored),
        Count("flagged", "Flagged", statement => statement.IsFlagged),
        Count("without_rate", "Without an exchange rate", statement => statement.LacksRate),
        Count("headcount_could_lower", "Could be smaller by headcount", statement => statement.Size.HeadcountCouldLower),
    ];

    public static ReviewMeasure? Find(string? id) => All.FirstOrDefault(measure => measure.Id == id);

    /// <param name="part">The sum of the known parts, or NaN if none is known.</param>
    /// <param name="whole">The same of the wholes.</param>
    internal double ValueOf(double part, double whole) => Kind switch
    {
        MeasureKind.Count => part.IsKnown() ? part : 0,
        MeasureKind.Money => part.WithoutNoise(),
        _ => Ratio.Divide(part, whole),
    };

    /// <summary>Having no statement is known: it adds nothing.</summary>
    internal bool IsKnownOf(ReviewedStatement? statement) => statement is null || PartOf(statement).IsKnown();

    private static ReviewMeasure Count(string id, string name, Func<ReviewedStatement, bool> counts) =>
        new(id, name, MeasureKind.Count, statement => counts(statement) ? 1 : 0);

    /// <summary>Only the scored are in the whole: of the others, nobody knows whether they are at crisis.</summary>
    private static ReviewMeasure ShareAtCrisis(string id, string name, Func<ReviewedStatement, double> weightOf) => new(
        id, name, MeasureKind.Share,
        PartOf: statement => weightOf(statement) * (statement.IsAtCrisis ? 1 : 0),
        WholeOf: statement => statement.IsScored ? weightOf(statement) : Numbers.Unknown);
}
