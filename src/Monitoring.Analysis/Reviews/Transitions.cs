namespace Monitoring.Analysis.Reviews;

/// <param name="From">A grade, <c>unscored</c> or <c>entered</c>.</param>
/// <param name="To">A grade, <c>unscored</c> or <c>left</c>.</param>
/// <param name="Liabilities">In the later period, or in the earlier for those that left. Null if none is known.</param>
public sealed record GradeTransition(string From, string To, int Enterprises, double? Liabilities);

/// <summary>The moves from grade to grade between a review's first period and its last.</summary>
/// <param name="Grades">The method's, from the best.</param>
/// <param name="Moves">Only those that somebody made.</param>
public sealed record Transitions(Quarter From, Quarter To, IReadOnlyList<string> Grades, IReadOnlyList<GradeTransition> Moves)
{
    public const string Unscored = "unscored";

    /// <summary>It had no statement in the earlier period, or was then outside the cell.</summary>
    public const string Entered = "entered";

    /// <summary>It has no statement in the later period, or is then outside the cell.</summary>
    public const string Left = "left";

    public static Transitions Of(ReviewSample sample, int from, int to, CancellationToken cancellation = default)
    {
        var sums = new Dictionary<(string From, string To), (int Enterprises, double Liabilities)>();
        foreach (var placed in sample.Placed(cancellation))
        {
            var before = placed.StatementIn(sample.Terms.Within, from);
            var after = placed.StatementIn(sample.Terms.Within, to);
            if ((after ?? before) is not { } latest)
                continue;

            var move = (StateOf(before, Entered), StateOf(after, Left));
            var sum = sums.GetValueOrDefault(move, (Enterprises: 0, Liabilities: Numbers.Unknown));
            sums[move] = (sum.Enterprises + 1, CellSums.SumOfKnown(sum.Liabilities, latest.Liabilities));
        }

        List<string> grades = [.. sample.Method.Grades.Select(grade => grade.Id)];
        List<string> order = [.. grades, Unscored, Entered, Left];
        var moves =
            from sum in sums
            orderby order.IndexOf(sum.Key.From), order.IndexOf(sum.Key.To)
            select new GradeTransition(sum.Key.From, sum.Key.To, sum.Value.Enterprises, sum.Value.Liabilities.FiniteOrNull());
        return new Transitions(sample.Terms.Periods[from], sample.Terms.Periods[to], grades, [.. moves]);
    }

    /// <param name="absent">The state of one that has no statement in the cell.</param>
    public static string StateOf(ReviewedStatement? statement, string absent) =>
        statement is null ? absent : statement.Verdict.Grade?.Id ?? Unscored;
}
