namespace Monitoring.Analysis.Reviews;

/// <param name="Contribution">Its part of the cell's change, in the measure's unit.</param>
/// <param name="From">Its grade in the earlier period, <c>unscored</c>, <c>other_size</c> or <c>entered</c>.</param>
/// <param name="To">Its grade in the later period, <c>unscored</c>, <c>other_size</c> or <c>left</c>.</param>
public sealed record Contributor(string Enterprise, string? Name, double Contribution, string From, string To);

/// <summary>The enterprises that account for most of a cell's change between two periods.</summary>
/// <param name="Before">Null if it is unknown. There are then no contributors.</param>
/// <param name="Largest">The largest first, whichever way they pull.</param>
/// <param name="Others">
/// What all the rest add up to. With the largest, it is the whole change. One whose amount is unknown in either period is among these,
/// since nobody knows its own change.
/// </param>
public sealed record Contributions(
    string Measure, Quarter From, Quarter To, double? Before, double? After, IReadOnlyList<Contributor> Largest, double? Others)
{
    /// <remarks>
    /// Of a share, an enterprise contributes its own part of the later whole, less its part of the earlier whole. So one that stays at
    /// crisis with the same liabilities lowers the share when the others grow.
    /// </remarks>
    public static Contributions Of(
        ReviewSample sample, ReviewMeasure measure, int from, int to, int count, CancellationToken cancellation = default)
    {
        var cell = sample.Terms.Within;
        var pairs = sample.Placed(cancellation)
            .Select(placed => (Placed: placed, Before: placed.StatementIn(cell, from), After: placed.StatementIn(cell, to)))
            .Where(pair => (pair.Before ?? pair.After) is not null)
            .ToList();
        var before = PeriodSums.Of(measure, pairs.Select(pair => pair.Before));
        var after = PeriodSums.Of(measure, pairs.Select(pair => pair.After));
        var change = after.Value - before.Value;

        var contributors =
            from pair in change.IsKnown() ? pairs : []
            let contribution = after.PartOf(pair.After) - before.PartOf(pair.Before)
            where contribution != 0 && measure.IsKnownOf(pair.Before) && measure.IsKnownOf(pair.After)
            orderby Math.Abs(contribution) descending
            select (pair, contribution);
        var largest = contributors.Take(count).Select(found => new Contributor(
            found.pair.Placed.Enterprise.Code, found.pair.Placed.Enterprise.Name, found.contribution,
            From: found.pair.Placed.StateIn(cell, from, Transitions.Entered),
            To: found.pair.Placed.StateIn(cell, to, Transitions.Left))).ToList();

        var others = change - largest.Sum(contributor => contributor.Contribution);
        return new Contributions(
            measure.Id, sample.Terms.Periods[from], sample.Terms.Periods[to], before.Value.FiniteOrNull(), after.Value.FiniteOrNull(),
            largest, others.Rounded().FiniteOrNull());
    }

    private sealed record PeriodSums(ReviewMeasure Measure, double Part, double Whole)
    {
        public double Value => Measure.ValueOf(Part, Whole);

        public static PeriodSums Of(ReviewMeasure measure, IEnumerable<ReviewedStatement?> statements)
        {
            var part = Numbers.Unknown;
            var whole = Numbers.Unknown;
            foreach (var statement in statements.OfType<ReviewedStatement>())
            {
                part = CellSums.SumOfKnown(part, measure.PartOf(statement));
                whole = CellSums.SumOfKnown(whole, measure.WholeOf?.Invoke(statement) ?? Numbers.Unknown);
            }

            return new PeriodSums(measure, part, whole);
        }

        /// <summary>What the statement adds to <see cref="Value"/>.</summary>
        public double PartOf(ReviewedStatement? statement)
        {
            var part = statement is null ? Numbers.Unknown : Measure.PartOf(statement);
            if (!part.IsKnown())
                return 0;
            return Measure.Kind == MeasureKind.Share ? part / Whole : part;
        }
    }
}
