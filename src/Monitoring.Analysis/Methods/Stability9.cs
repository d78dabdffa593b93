using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Figures.Derived;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Methods;

/// <summary>Three uses of funds against three sources. Each diagonal of the matrix stands for a grade.</summary>
internal sealed class Stability9(StabilityPolicy policy) : OwnMethod(
    "stability_9", "Financial stability, nine components", "Lozovyk 2010",
    new("absolute", Level.Ok), new("pre-absolute", Level.Ok), new("normal", Level.Ok), new("pre-crisis", Level.Watch),
    new("crisis", Level.Crisis))
{
    private static readonly (string Name, Term Term)[] Uses =
        [("all but the most liquid assets", TotalAssets - A1), ("non-current assets and inventories", NoncurrentAssets + Inventories),
         ("non-current assets", NoncurrentAssets)];

    private static readonly (string Name, Term Term)[] Sources =
        [("Permanent funds and all loans", P4 + P3 + P2), ("Permanent and long-term funds", P4 + P3), ("Permanent funds", P4)];

    private readonly double[][] weights = [[1], policy.PreAbsolute.Weights(), policy.Normal.Weights(), policy.PreCrisis.Weights(), [1]];

    /// <summary>By use, then by source.</summary>
    public static Cover[][] Matrix { get; } =
    [
        .. Uses.Select((use, i) => Sources.Select(
            (source, j) => new Cover($"d{i + 1}{j + 1}", $"{source.Name} cover {use.Name}", source.Term, use.Term))
            .ToArray()),
    ];

    internal override Unit UnitOf(string id) => Cover.UnitOf(id, Matrix.SelectMany(row => row));

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        Span<double> degrees = stackalloc double[weights.Length];
        for (var row = 0; row < Uses.Length; row++)
        {
            for (var column = 0; column < Sources.Length; column++)
            {
                var diagonal = row - column + 2;
                var weight = weights[diagonal][Math.Min(row, column)];
                degrees[diagonal] += weight * Matrix[row][column].In(subject, why, GradeAt(diagonal)!.Id);
                why?.Parts[^1] = why.Parts[^1] with { Weight = weight / Grades.Count };
            }
        }

        if (degrees.Contains(Numbers.Unknown))
            return Cover.Lacking(subject, Matrix.SelectMany(row => row), why);

        var best = degrees.Length - 1;
        for (var i = degrees.Length - 1; i >= 0; i--)
        {
            why?.Groups.Insert(0, new(Grades[i].Id, degrees[i]));
            best = degrees[i].IsAtLeast(0.5) ? i : best;
        }

        return new(Mean.Of(degrees).Clamped(), GradeAt(best));
    }
}
