namespace Monitoring.Analysis.Reviews;

/// <summary>
/// Hides the cells of one period that the policy forbids. It then hides others until no forbidden or hidden figure can be worked out
/// from the published cells, subtotals and total.
/// </summary>
public sealed class Publication
{
    private readonly PublicationPolicy policy;
    private readonly ReviewRow[] cells;
    private readonly bool[] isHidden;
    private readonly List<Total> totals = [];

    /// <summary>For each cell, the totals that it is part of.</summary>
    private readonly List<Total>[] totalsOf;

    private Publication(PublicationPolicy policy, IEnumerable<ReviewRow> cells, IEnumerable<ReviewRow> totalRows)
    {
        this.policy = policy;
        this.cells = [.. cells];
        isHidden = Array.ConvertAll(this.cells, cell => policy.Hides(cell.Concentration));
        totalsOf = Array.ConvertAll(this.cells, _ => new List<Total>());
        foreach (var row in totalRows)
        {
            int[] parts = [.. Enumerable.Range(0, this.cells.Length).Where(cell => row.Cell.Holds(this.cells[cell].Cell))];
            var total = new Total(row, parts) { IsHidden = policy.Hides(row.Concentration) };
            totals.Add(total);
            foreach (var cell in parts)
                totalsOf[cell].Add(total);
        }
    }

    /// <summary>The review's form for publication.</summary>
    public static Review Of(Review review, PublicationPolicy policy, CancellationToken cancellation = default)
    {
        var hidden = new HashSet<ReviewRow>(ReferenceEqualityComparer.Instance);
        foreach (var period in review.Terms.Periods)
        {
            var cells = review.Cells.Where(row => row.Period == period);
            var totals = review.Subtotals.Concat(review.Totals).Where(row => row.Period == period);
            hidden.UnionWith(new Publication(policy, cells, totals).HiddenRows(cancellation));
        }

        ReviewRow Published(ReviewRow row) =>
            hidden.Contains(row) ? new ReviewRow(row.Period, row.Cell, new Dictionary<string, double?>()) { Hidden = true } : row;

        return review with
        {
            Cells = [.. review.Cells.Select(Published)],
            Subtotals = [.. review.Subtotals.Select(Published)],
            Totals = [.. review.Totals.Select(Published)],
            HiddenBy = policy,
        };
    }

    private List<ReviewRow> HiddenRows(CancellationToken cancellation)
    {
        // Each round hides at least one more row, so this ends.
        while (WidenThinSubtotals() || WidenThinSums() || CoverHiddenTotals() || CoverWhatCanBeSolved())
            cancellation.ThrowIfCancellationRequested();

        var hiddenCells = cells.Where((_, cell) => isHidden[cell]);
        return [.. hiddenCells, .. totals.Where(total => total.IsHidden).Select(total => total.Row)];
    }

    /// <summary>The subtotals by one dimension are a table of their own, whose hidden rows follow from the total.</summary>
    private bool WidenThinSubtotals()
    {
        var hasHidden = false;
        foreach (var dimension in Dimensions.All)
        {
            var siblings = totals.FindAll(total => total.Row.Cell.LabelOf(dimension) is not null);
            while (IsThin(siblings.Where(total => total.IsHidden).Select(total => total.Row))
                && siblings.Where(total => !total.IsHidden).MinBy(total => total.Row.Concentration.Revenue) is { } smallest)
            {
                smallest.IsHidden = true;
                hasHidden = true;
            }
        }

        return hasHidden;
    }

    /// <summary>A published total gives away the sum of its hidden cells. That sum must be fit to publish itself.</summary>
    private bool WidenThinSums()
    {
        var hasHidden = false;
        foreach (var total in totals.Where(total => !total.IsHidden))
        {
            while (IsThin(HiddenIn(total).Select(cell => cells[cell])) && HideSmallestOf(total.Parts))
                hasHidden = true;
        }

        return hasHidden;
    }

    /// <summary>Whether the sum of these hidden rows would give one of them, or an enterprise, away.</summary>
    private bool IsThin(IEnumerable<ReviewRow> hidden)
    {
        var parts = hidden.Select(row => row.Concentration).ToList();
        if (parts.Count == 0)
            return false;
        return parts.Count(part => part.WithMoney > 0) < 2 || policy.HidesSum(parts.Aggregate((sum, next) => sum.With(next)));
    }

    /// <summary>A hidden total whose cells are all published could simply be added up.</summary>
    private bool CoverHiddenTotals()
    {
        var hasHidden = false;
        foreach (var total in totals.Where(total => total.IsHidden && HiddenIn(total).Length == 0))
            hasHidden |= HideSmallestOf(total.Parts);
        return hasHidden;
    }

    /// <summary>
    /// Several totals together can give a figure away that none gives alone, so the published totals are solved as equations.
    /// </summary>
    private bool CoverWhatCanBeSolved()
    {
        var known = new KnownSums();
        foreach (var total in totals.Where(total => !total.IsHidden).OrderBy(total => total.Parts.Length))
            known.Add(HiddenIn(total));

        var hiddenCells = Enumerable.Range(0, cells.Length).Where(cell => isHidden[cell]).Select(cell => new[] { cell });
        var hiddenTotals = totals.Where(total => total.IsHidden).Select(HiddenIn);
        var solved = hiddenCells.Concat(hiddenTotals).Where(known.Gives).ToList();

        // One more hidden row often covers several of them, so only the first is dealt with before solving again.
        if (solved is not [var exposed, ..])
            return false;

        var published = exposed.SelectMany(cell => totalsOf[cell]).Where(total => !total.IsHidden).Distinct().ToList();
        var nearest = published.OrderBy(total => total.Parts.Length).FirstOrDefault(total => total.Parts.Any(cell => !isHidden[cell]));
        if (nearest is not null)
            return HideSmallestOf(nearest.Parts);

        published.MinBy(total => total.Row.Concentration.Enterprises)!.IsHidden = true;
        return true;
    }

    private int[] HiddenIn(Total total) => Array.FindAll(total.Parts, cell => isHidden[cell]);

    /// <summary>The smallest loses least for the reader. False if all are hidden already.</summary>
    private bool HideSmallestOf(int[] candidates)
    {
        var published = Array.FindAll(candidates, cell => !isHidden[cell]);
        if (published.Length == 0)
            return false;

        isHidden[published.MinBy(cell => (cells[cell].Concentration.Revenue, cells[cell].Concentration.Enterprises))] = true;
        return true;
    }

    /// <param name="Parts">The places of its cells.</param>
    private sealed record Total(ReviewRow Row, int[] Parts)
    {
        public bool IsHidden { get; set; }
    }
}
