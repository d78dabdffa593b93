using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Figures.Derived;

namespace Monitoring.Analysis.Methods;

/// <summary>The share of the four comparisons of assets with funds that hold.</summary>
internal sealed class BalanceLiquidity() : OwnMethod(
    "balance_liquidity", "Balance liquidity", "Lozovyk 2010",
    new Grade("absolute", Level.Ok).From(1), new Grade("partial", Level.Watch).Above(0), new Grade("illiquid", Level.Crisis))
{
    private static readonly Cover[] Covers =
    [
        new("a1_p1", "A1 covers P1", A1, P1), new("a2_p2", "A2 covers P2", A2, P2),
        new("a3_p3", "A3 covers P3", A3, P3), new("p4_a4", "P4 covers A4", P4, A4),
    ];

    internal override Unit UnitOf(string id) => Cover.UnitOf(id, Covers);

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        var held = 0.0;
        foreach (var cover in Covers)
            held += cover.In(subject, why);
        why?.Weigh(null, 1);
        return held.IsKnown() ? Graded(held / Covers.Length) : Cover.Lacking(subject, Covers, why);
    }
}
