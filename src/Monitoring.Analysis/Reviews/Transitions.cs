namespace Monitoring.Analysis.Reviews;

/// <param name="From">A grade, <c>unscored</c>, <c>other_size</c> or <c>entered</c>.</param>
/// <param name="To">A grade, <c>unscored</c>, <c>other_size</c> or <c>left</c>.</param>
/// <param name="Liabilities">In the later period, or in the earlier for those that left. Null if none is known.</param>
public sealed record GradeTransition(string From, string To, int Enterprises, double? Liabilities);

/// <summary>The moves from grade to grade between a review's first period and its last.</summary>
/// <param name="Grades">The method's, from the best.</param>
/// <param name="Moves">Only those that somebody made.</param>
public sealed record Transitions(Quarter From, Quarter To, IReadOnlyList<string> Grades, IReadOnlyList<GradeTransition> Moves)
{
    public const string Unscored = "unscored";

    /// <summary>It had no statement in the earlier period.</summary>
    public const string Entered = "entered";

    /// <summary>It has no statement in the later period.</summary>
    public const string Left = "left";

    /// <summary>It has a statement for that period, but is then of another size than the cell's.</summary>
    public const string OtherSize = "other_size";

    public static Transitions Of(ReviewSample sample, int from, int to, CancellationToken cancellation = default)
    {
        var sums = new Dictionary<(string From, string To), (int Enterprises, double Liabilities)>();
        foreach (var placed in sample.Placed(cancellation))
        {
            var before = placed.StatementIn(sample.Terms.Within, from);
            var after = placed.StatementIn(sample.Terms.Within, to);
            if ((after ?? before) is not { } latest)
                continue;

            var move = (placed.StateIn(sample.Terms.Within, from, Entered), placed.StateIn(sample.Terms.Within, to, Left));
            var sum = sums.GetValueOrDefault(move, (Enterprises: 0, Liabilities: Numbers.Unknown));
            sums[move] = (sum.Enterprises + 1, CellSums.SumOfKnown(sum.Liabilities, latest.Liabilities));
        }

        List<string> grades = [.. sample.Method.Grades.Select(grade => grade.Id)];
        List<string> order = [.. grades, Unscored, OtherSize, Entered, Left];
        var moves =
            from sum in sums
            orderby order.IndexOf(sum.Key.From), order.IndexOf(sum.Key.To)
            select new GradeTransition(sum.Key.From, sum.Key.To, sum.Value.Enterprises, sum.Value.Liabilities.FiniteOrNull());
        return new Transitions(sample.Terms.Periods[from], sample.Terms.Periods[to], grades, [.. moves]);
    }

    /// <summary>The states down the side of the matrix. The rare ones are there only if they occur.</summary>
    public string[] FromStates() => [.. Grades, .. Occurring(), Entered];

    /// <summary>The same across its top.</summary>
    public string[] ToStates() => [.. Grades, .. Occurring(), Left];

    private IEnumerable<string> Occurring() =>
        new[] { Unscored, OtherSize }.Where(state => Moves.Any(move => move.From == state || move.To == state));
}
