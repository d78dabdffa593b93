namespace Monitoring.Analysis.Reviews;

/// <summary>Adds up every cell of a review, in every period.</summary>
internal sealed class ReviewSums(ReviewTerms terms, ReviewRatios ratios)
{
    /// <summary>For each cell of the table, its sums in each period.</summary>
    private readonly Dictionary<ReviewCell, CellSums[]> cells = [];

    /// <summary>The same by an enterprise's whole labels, which saves working out its cell each time.</summary>
    private readonly Dictionary<ReviewCell, CellSums[]> byLabels = new(ReferenceEqualityComparer.Instance);

    public void Add(PlacedEnterprise placed)
    {
        for (var period = 0; period < terms.Periods.Count; period++)
        {
            if (placed.Placements[period] is not { } now || !terms.Within.Holds(now.Labels))
                continue;

            var sums = SumsOf(now.Labels)[period];
            if (now.Statement is { } statement)
                sums.Add(statement, ratios.Of(statement.Row));
            sums.NotFiled += placed.HasNotFiled(period) ? 1 : 0;
            sums.Entered += placed.HasEntered(period) ? 1 : 0;
            sums.Left += placed.HasLeft(period) ? 1 : 0;
        }
    }

    /// <summary>The rows that have a statement, by period and then by their labels.</summary>
    /// <param name="by">Some of the review's dimensions.</param>
    public List<ReviewRow> RowsBy(IReadOnlyList<Dimension> by)
    {
        var merged = new SortedDictionary<ReviewCell, CellSums[]>(Dimensions.Order(by));
        foreach (var (cell, periods) in cells)
        {
            var wider = cell.Keeping(by);
            if (!merged.TryGetValue(wider, out var sums))
                merged[wider] = sums = NewSums();
            for (var period = 0; period < sums.Length; period++)
                sums[period].Add(periods[period]);
        }

        var rows =
            from period in Enumerable.Range(0, terms.Periods.Count)
            from cell in merged
            where cell.Value[period].Concentration.Enterprises > 0
            select cell.Value[period].ToRow(terms.Periods[period], cell.Key, isFirst: period == 0);
        return [.. rows];
    }

    private CellSums[] SumsOf(ReviewCell labels)
    {
        if (byLabels.TryGetValue(labels, out var sums))
            return sums;

        var cell = labels.Keeping(terms.By);
        if (!cells.TryGetValue(cell, out sums))
            cells[cell] = sums = NewSums();
        return byLabels[labels] = sums;
    }

    private CellSums[] NewSums() => [.. terms.Periods.Select(_ => new CellSums(terms.Ratios))];
}
