using Monitoring.Analysis.Statements;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Forms;

/// <summary>The sums of lines in one column of one kind of form, with each line tied to the cell that holds it.</summary>
internal sealed class LineSumColumn
{
    private readonly List<BoundSum> sums = [];

    /// <param name="cells">From line to cell.</param>
    /// <param name="isWholeForm">Whether a line with no cell is blank. In a table it is unknown.</param>
    public LineSumColumn(IEnumerable<LineSum> wanted, Dictionary<int, int> cells, bool isWholeForm)
    {
        foreach (var sum in wanted)
        {
            var hasLines = isWholeForm || sum.Terms.Take(sum.OwnTerms).Any(term => cells.ContainsKey(term.Line));
            var terms = Array.FindAll(sum.Terms, term => hasLines && cells.ContainsKey(term.Line));
            if (hasLines || sum.IsCorrection)
                sums.Add(new BoundSum(sum.Item, terms, Array.ConvertAll(terms, term => cells[term.Line])));
        }
    }

    public IEnumerable<int> Cells => sums.SelectMany(sum => sum.Cells);

    /// <summary>A sum with a faulty cell is left out. One method then lacks it, which is no reason to refuse the statement.</summary>
    public void Read(CellReader cells, decimal unit, int months, AmountsBuilder builder)
    {
        foreach (var sum in sums)
        {
            if (TotalOf(sum, cells) is { } total && AmountsBuilder.Scale(sum.Item, total, unit) is { } amount)
                builder.Set(sum.Item, amount, months);
        }
    }

    private static decimal? TotalOf(BoundSum sum, CellReader cells)
    {
        var total = 0m;
        for (var i = 0; i < sum.Terms.Length; i++)
        {
            if (!cells.TryNumber(sum.Cells[i], out var number))
                return null;
            if (number is not { } value)
                continue;
            if (sum.Terms[i].IsMagnitude)
                value = Math.Abs(value);
            total += sum.Terms[i].IsSubtracted ? -value : value;
        }

        return total;
    }

    private sealed record BoundSum(Item Item, Term[] Terms, int[] Cells);
}
