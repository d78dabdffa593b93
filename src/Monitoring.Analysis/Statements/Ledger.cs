namespace Monitoring.Analysis.Statements;

/// <summary>One enterprise's statements in force, oldest first. It is the same whatever order they came in.</summary>
public sealed class Ledger
{
    private readonly Statement[] statements;

    private Ledger(Statement[] statements) => this.statements = statements;

    public static Ledger Empty { get; } = new([]);

    public IReadOnlyList<Statement> Statements => statements;

    public Statement? Latest => statements.Length == 0 ? null : statements[^1];

    public string? Currency => Latest?.Currency;

    /// <summary>That of the latest period that names one.</summary>
    public string? Name => Array.FindLast(statements, statement => statement.Name is not null)?.Name;

    /// <inheritdoc cref="Name"/>
    public string? Sector => Array.FindLast(statements, statement => statement.Sector is not null)?.Sector;

    /// <inheritdoc cref="Name"/>
    public string? Region => Array.FindLast(statements, statement => statement.Region is not null)?.Region;

    /// <summary><see cref="Statements"/>, for code that runs for each statement: an array is slow to read through an interface.</summary>
    internal ReadOnlySpan<Statement> InOrder => statements;

    public Statement? this[Quarter period] => Search(period) is >= 0 and var index ? statements[index] : null;

    public static Ledger Of(IEnumerable<Statement> statements) => statements.Aggregate(Empty, (ledger, next) => ledger.With(next));

    /// <summary>The latest statement of an earlier period.</summary>
    public Statement? Before(Quarter period)
    {
        var index = Search(period);
        var earlier = (index < 0 ? ~index : index) - 1;
        return earlier < 0 ? null : statements[earlier];
    }

    /// <summary>The quarter's statement, or else its comparatives, among which the latest filing's win. Null if it has neither.</summary>
    internal Amounts? ReportedAt(Quarter period)
    {
        if (this[period] is { } filed)
            return filed.Amounts;

        Amounts? reported = null;
        foreach (var statement in statements)
        {
            for (var i = 0; i < statement.Comparatives.Count; i++)
            {
                var column = statement.Comparatives[i];
                if (column.Period == period)
                    reported = reported?.OverlaidWith(column.Amounts) ?? column.Amounts;
            }
        }

        return reported;
    }

    public Ledger With(Statement statement)
    {
        var index = Search(statement.Period);
        var (before, after) = index < 0 ? (~index, ~index) : (index, index + 1);
        return new([.. statements.AsSpan(0, before), statement, .. statements.AsSpan(after)]);
    }

    public Ledger Without(Quarter period) => new(Array.FindAll(statements, statement => statement.Period != period));

    /// <summary>The statement's place, or the complement of the place that it would have.</summary>
    internal int Search(Quarter period) => statements.AsSpan().BinarySearch(new ByPeriod(period));

    private readonly struct ByPeriod(Quarter period) : IComparable<Statement>
    {
        public int CompareTo(Statement? other) => period.CompareTo(other!.Period);
    }
}
