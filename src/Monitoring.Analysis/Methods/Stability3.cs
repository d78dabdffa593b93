using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Methods;

/// <summary>
/// The narrowest source of funds that covers non-current assets and inventories: the middle row of <see cref="Stability9"/>.
/// </summary>
internal sealed class Stability3() : OwnMethod(
    "stability_3", "Financial stability, three components", "Lozovyk 2010",
    new Grade("absolute", Level.Ok).From(1), new Grade("normal", Level.Ok).From(2.0 / 3),
    new Grade("unstable", Level.Watch).From(1.0 / 3), new Grade("crisis", Level.Crisis))
{
    internal override Unit UnitOf(string id) => Cover.UnitOf(id, Stability9.Matrix[1]);

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        var row = Stability9.Matrix[1];
        var (withLoans, longTerm, permanent) = (row[0].In(subject, why), row[1].In(subject, why), row[2].In(subject, why));
        why?.Weigh(null, 1);
        return (withLoans + longTerm + permanent).IsKnown()
            ? Graded(Math.Max(withLoans, Math.Max(2 * longTerm, 3 * permanent)) / 3)
            : Cover.Lacking(subject, row, why);
    }
}
