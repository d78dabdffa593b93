using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;

namespace Monitoring.Analysis.Scoring;

/// <summary>What a cohort contributes to its members' scores.</summary>
/// <param name="Values">Each method's norms in turn, as <see cref="Method.NormNames"/> names them.</param>
public sealed record CohortNorms(int Peers, double[] Values);

/// <summary>Every member's verdict by every method, packed as the read model stores it.</summary>
/// <param name="Enterprises">In ordinal order.</param>
/// <param name="Scores">Member by member, a score for each method; NaN for none.</param>
/// <param name="Grades">Likewise: 0 for none, else the grade's place in <see cref="Method.Grades"/>, from 1.</param>
public sealed record CohortScores(
    CohortKey Key, IReadOnlyList<Method> Methods, string[] Enterprises, double[] Scores, byte[] Grades, CohortNorms Norms)
{
    /// <summary>Each member's <see cref="Member.Assets"/>.</summary>
    public double[] Assets { get; init; } = [];

    /// <summary>Member by member, the values of its <see cref="RiskFigures"/>.</summary>
    public double[] RiskValues { get; init; } = [];

    /// <summary>The engine's, which gives the risk figures their grades and chances.</summary>
    public Rating? Rating { get; init; }

    /// <summary>Set if the norms are a benchmark's.</summary>
    public BenchmarkUse? Benchmark { get; init; }

    public Verdict this[int member, int method]
    {
        get
        {
            var cell = (member * Methods.Count) + method;
            return new(Scores[cell], Methods[method].GradeAt(Grades[cell] - 1));
        }
    }

    /// <summary>Negative if the enterprise is no member.</summary>
    public int IndexOf(string enterprise) => Array.BinarySearch(Enterprises, enterprise, StringComparer.Ordinal);

    /// <exception cref="InvalidOperationException">These scores were made without risk figures.</exception>
    public RiskFigures RiskFiguresOf(int member) =>
        new(RiskValues, member * RiskFigures.Length, Rating ?? throw new InvalidOperationException("These scores have no risk figures."));

    public ScoreRow Row(int member, Member? ratios = null) => new(this, member, ratios);
}

/// <summary>One enterprise in one quarter of the score table.</summary>
/// <param name="Member">Set where ratios are wanted.</param>
public readonly record struct ScoreRow(CohortScores Cohort, int Index, Member? Member)
{
    public string Enterprise => Cohort.Enterprises[Index];

    public Quarter Period => Cohort.Key.Period;

    public RiskFigures RiskFigures => Cohort.RiskFiguresOf(Index);

    /// <inheritdoc cref="RiskFigures.Flags"/>
    public FlagSet Flags => Cohort.Rating is null ? default : RiskFigures.Flags;

    /// <param name="method">Its place in <see cref="Engine.Methods"/>.</param>
    public Verdict this[int method] => Cohort[Index, method];
}
