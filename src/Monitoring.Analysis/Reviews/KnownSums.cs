namespace Monitoring.Analysis.Reviews;

/// <summary>
/// Sums of unknowns whose values a reader knows, and what follows from them. It is Gaussian elimination on sparse rows: a table has
/// thousands of hidden cells, and each is in only a few sums.
/// </summary>
internal sealed class KnownSums
{
    private const double Zero = 1e-9;

    /// <summary>By its leading unknown, which has the coefficient 1 there and is in no other row.</summary>
    private readonly Dictionary<int, Dictionary<int, double>> rows = [];

    public void Add(IEnumerable<int> unknowns)
    {
        var row = Reduced(unknowns);
        if (row.Count == 0)
            return;

        var (leading, coefficient) = row.MaxBy(entry => Math.Abs(entry.Value));
        row = row.ToDictionary(entry => entry.Key, entry => entry.Value / coefficient);
        foreach (var other in rows.Values)
        {
            if (other.TryGetValue(leading, out var times))
                Subtract(other, row, times);
        }

        rows[leading] = row;
    }

    /// <summary>Whether the sum of these unknowns follows from the known sums.</summary>
    public bool Gives(IEnumerable<int> unknowns) => Reduced(unknowns).Count == 0;

    private static void Subtract(Dictionary<int, double> from, Dictionary<int, double> row, double times)
    {
        foreach (var (unknown, coefficient) in row)
        {
            var left = from.GetValueOrDefault(unknown) - (times * coefficient);
            if (Math.Abs(left) < Zero)
                from.Remove(unknown);
            else
                from[unknown] = left;
        }
    }

    private Dictionary<int, double> Reduced(IEnumerable<int> unknowns)
    {
        var sum = unknowns.ToDictionary(unknown => unknown, _ => 1.0);
        foreach (var unknown in sum.Keys.Where(rows.ContainsKey).ToList())
            Subtract(sum, rows[unknown], times: 1);
        return sum;
    }
}
