using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Rules;

/// <summary>One cell's share of liabilities at crisis in each quarter. The figures are the review's own, as filed.</summary>
public sealed class CellShares
{
    private readonly Dictionary<Quarter, ReviewRow> rows;

    private CellShares(ReviewCell cell, IEnumerable<ReviewRow> rows)
    {
        Cell = cell;
        this.rows = rows.ToDictionary(row => row.Period);
    }

    public ReviewCell Cell { get; }

    /// <summary>The quarters in which it has a statement, oldest first.</summary>
    public IEnumerable<Quarter> Filed => rows.Keys.Order();

    public ReviewRow this[Quarter period] => rows[period];

    /// <summary>The cell that a <c>cell_share</c> condition names, or with <c>each</c> every part of it that has a statement.</summary>
    /// <param name="enterprises">All of the tenant's, in the order of their codes.</param>
    public static List<CellShares> Of(
        Condition condition, Engine engine, IReadOnlyList<ReviewedEnterprise> enterprises, CancellationToken cancellation = default)
    {
        var periods = enterprises.SelectMany(enterprise => enterprise.Rows).Select(row => row.Period).Distinct().Order();
        var sample = new ReviewSample(engine, TermsOf(condition, [.. periods]), enterprises);
        return Of(condition, [Review.Of(sample, ratios: null, cancellation)]);
    }

    /// <summary>The same from reviews that were made a few quarters at a time.</summary>
    /// <param name="reviews">Made on <see cref="TermsOf"/>. Together they have every quarter once.</param>
    public static List<CellShares> Of(Condition condition, IReadOnlyList<Review> reviews)
    {
        var within = condition.Cell ?? ReviewCell.Total;
        if (condition.Each is not { } each)
            return [new CellShares(within, reviews.SelectMany(review => review.Totals))];

        var parts = reviews.SelectMany(review => review.Cells).GroupBy(row => within.With(each, row.Cell.LabelOf(each)));
        return [.. parts.Select(part => new CellShares(part.Key, part))];
    }

    /// <summary>The review that a <c>cell_share</c> condition is judged on.</summary>
    public static ReviewTerms TermsOf(Condition condition, IReadOnlyList<Quarter> periods)
    {
        Dimension[] by = condition.Each is { } dimension ? [dimension] : [];
        return new ReviewTerms(by, periods) { Method = condition.Method!, Within = condition.Cell ?? ReviewCell.Total };
    }

    /// <summary>Unknown if the quarter has no statement, or none that is scored and owes anything.</summary>
    public double ShareIn(Quarter period) => FigureIn(period, ReviewMeasure.CrisisLiabilitiesShare) ?? Numbers.Unknown;

    /// <summary>Unknown if the year before had less than half as many scored, since the two shares are then of other enterprises.</summary>
    public double RiseTo(Quarter period) =>
        2 * ScoredIn(period.YearBefore) >= ScoredIn(period) ? ShareIn(period) - ShareIn(period.YearBefore) : Numbers.Unknown;

    /// <summary>
    /// Whether enough are scored that the first filers of a new quarter decide nothing: half of the most that the cell had in any of the
    /// four quarters before, and <paramref name="minPeers"/>. A cell that is smaller than that counts once all of its usual number are in.
    /// </summary>
    public bool IsFullEnough(Quarter period, int minPeers)
    {
        var usual = Enumerable.Range(1, 4).Max(back => ScoredIn(period - back));
        var least = usual == 0 ? minPeers : Math.Min(minPeers, usual);
        return ScoredIn(period) >= Math.Max(least, usual / 2);
    }

    private double ScoredIn(Quarter period) => FigureIn(period, ReviewMeasure.Scored) ?? 0;

    private double? FigureIn(Quarter period, ReviewMeasure measure) => rows.GetValueOrDefault(period)?.FigureOf(measure.Id);
}
