using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A covenant together with its borrower's statements. Its tests are computed when they are asked for.</summary>
internal sealed class TestedCovenant(RegisteredCovenant registered, BorrowerStatements statements)
{
    public RegisteredCovenant Registered => registered;

    public BorrowerStatements Statements => statements;

    public Covenant Covenant => registered.Covenant;

    public CovenantTerms Terms => Covenant.Terms;

    /// <summary>Whether the borrower has a statement for a quarter after the covenant's last.</summary>
    public bool HasEnded => statements.Filed is [.., var latest] && latest > Terms.To;

    /// <summary>Each quarter that it is tested in, from the borrower's first to its latest, including any that has no statement.</summary>
    public IReadOnlyList<CovenantResult> Tests => field ??= [.. Periods().Select(period => statements.Test(registered, period))];

    /// <summary>Null if it is not tested in that quarter.</summary>
    public CovenantResult? TestIn(Quarter period) => Terms.IsTestedIn(period) ? statements.Test(registered, period) : null;

    private IEnumerable<Quarter> Periods()
    {
        if (statements.Begun.Count == 0)
            return [];

        var first = statements.Begun[0];
        var count = statements.Begun[^1] - first + 1;
        return Enumerable.Range(0, count).Select(offset => first + offset).Where(Terms.IsTestedIn);
    }
}
