using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Reviews;

/// <summary>Where one enterprise stands in one period of a review.</summary>
/// <param name="Labels">All its labels. Without a statement, its size is that of its last one.</param>
/// <param name="Statement">Null if it has none for the period.</param>
public readonly record struct Placement(ReviewCell Labels, ReviewedStatement? Statement);

/// <param name="Placements">One for each period of the review. Null before its first statement.</param>
public sealed record PlacedEnterprise(ReviewedEnterprise Enterprise, Placement?[] Placements)
{
    /// <summary>Its statement for the period at that place, if it has one and is then in the cell.</summary>
    public ReviewedStatement? StatementIn(ReviewCell cell, int period) =>
        Placements[period] is { Statement: { } statement } placement && cell.Holds(placement.Labels) ? statement : null;

    /// <summary>Its grade in the period at that place, or another state of the transition matrix.</summary>
    /// <param name="absent">The state of one that has no statement.</param>
    public string StateIn(ReviewCell cell, int period, string absent) => StatementIn(cell, period) switch
    {
        { } statement => statement.Verdict.Grade?.Id ?? Transitions.Unscored,
        null => HasFiled(period) ? Transitions.OtherSize : absent,
    };

    public bool HasNotFiled(int period) => Placements[period] is { Statement: null } && !Enterprise.Closed;

    public bool HasEntered(int period) => period > 0 && HasFiled(period) && !HasFiled(period - 1);

    public bool HasLeft(int period) => period > 0 && !HasFiled(period) && HasFiled(period - 1);

    private bool HasFiled(int period) => Placements[period]?.Statement is not null;
}

/// <summary>
/// Puts enterprises into the cells of a review. The table, the transitions, the contributors and a cell's list all start here, so they
/// cannot disagree. Not for use from several threads.
/// </summary>
/// <param name="enterprises">In the order of their codes, so that sums are the same to the last bit wherever they are made.</param>
public sealed class ReviewSample(Engine engine, ReviewTerms terms, IReadOnlyList<ReviewedEnterprise> enterprises)
{
    private readonly int method = engine.IndexOf(terms.Method);

    /// <summary>
    /// For each set of labels, a cell for each size. They are shared, so that a country needs thousands and not millions.
    /// </summary>
    private readonly Dictionary<(string? Sector, string? Region, string? Group), ReviewCell[]> cells = [];

    public Engine Engine => engine;

    public ReviewTerms Terms => terms;

    public Method Method => engine.Methods[method];

    /// <summary>True if the rows hold only the review's method, as <see cref="CohortSlices.OfMethod"/> leaves them.</summary>
    public bool HasOneMethod { get; init; }

    /// <summary>How many have a statement in some of the periods but not in all. A constant sample leaves them out.</summary>
    public int CountIncomplete() => enterprises.Count(enterprise =>
    {
        var filed = CountFiled(enterprise);
        return filed > 0 && filed < terms.Periods.Count && terms.Within.HoldsSomeSizeOf(CellsOf(enterprise)[0]);
    });

    /// <summary>Some of these may be outside the review's own cell in some periods, since sizes change.</summary>
    public IEnumerable<PlacedEnterprise> Placed(CancellationToken cancellation = default)
    {
        foreach (var enterprise in enterprises)
        {
            cancellation.ThrowIfCancellationRequested();
            var bySize = CellsOf(enterprise);
            if (!terms.Within.HoldsSomeSizeOf(bySize[0]))
                continue;
            if (!terms.Constant || CountFiled(enterprise) == terms.Periods.Count)
                yield return new PlacedEnterprise(enterprise, Place(enterprise, bySize));
        }
    }

    /// <summary>The rows of every statement that the review counts.</summary>
    public IEnumerable<ScoreRow> Rows(CancellationToken cancellation = default) =>
        from placed in Placed(cancellation)
        from period in Enumerable.Range(0, terms.Periods.Count)
        let statement = placed.StatementIn(terms.Within, period)
        where statement is not null
        select statement.Row;

    private int CountFiled(ReviewedEnterprise enterprise) => enterprise.Rows.Count(row => terms.Periods.Contains(row.Period));

    private Placement?[] Place(ReviewedEnterprise enterprise, ReviewCell[] bySize)
    {
        var placements = new Placement?[terms.Periods.Count];
        var rows = enterprise.Rows;
        var latest = -1;
        EnterpriseSize? fixedSize = null;
        for (var i = 0; i < placements.Length; i++)
        {
            var period = terms.Periods[i];
            while (latest + 1 < rows.Count && rows[latest + 1].Period <= period)
                latest++;
            if (latest < 0)
                continue;

            var row = rows[latest];
            var size = fixedSize ?? engine.SizeOf(row.RiskFigures, row.Period);
            if (terms.Constant)
                fixedSize = size;
            var statement = row.Period == period ? new ReviewedStatement(row, HasOneMethod ? 0 : method, size) : null;
            placements[i] = new Placement(bySize[(int)size.Class], statement);
        }

        return placements;
    }

    private ReviewCell[] CellsOf(ReviewedEnterprise enterprise)
    {
        var key = (enterprise.Sector, enterprise.Region, enterprise.Group);
        if (cells.TryGetValue(key, out var known))
            return known;

        var labels = ReviewCell.Of(enterprise.Sector, enterprise.Region, enterprise.Group);
        return cells[key] = [.. SizeClasses.All.Select(size => labels with { Size = size.Id() })];
    }
}
