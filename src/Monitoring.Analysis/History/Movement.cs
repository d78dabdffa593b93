using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.History;

/// <summary>One of the three things that a score depends on.</summary>
public enum Factor
{
    /// <summary>The enterprise's statements.</summary>
    Own,

    /// <summary>Who it is compared with: their statements, its sector, and benchmarks.</summary>
    Peers,

    /// <summary>The policy, with the rates, margins and normatives that it sets for the quarter.</summary>
    Policy,
}

/// <summary>The three add up to the change in the score.</summary>
public sealed record Split(double Own, double Peers, double Policy);

/// <param name="Effect">What it did to the score, by its points and weight. Null for a method that is no sum of its parts.</param>
public sealed record IndicatorMove(
    string Id, string Name, string? Group, RatioResult Before, RatioResult After, double? PointsBefore,
    double? PointsAfter, double? Effect);

/// <param name="Split">Null unless both ends have a score, and some order of the three changes has one at every step.</param>
/// <param name="Cause">The factor that counts most; null if neither score nor grade moved.</param>
/// <param name="Indicators">Those whose points or weight changed, the greatest move first.</param>
public sealed record MethodMove(
    Mark Before, Mark After, double? Change, Split? Split, Factor? Cause, IReadOnlyList<IndicatorMove> Indicators);

/// <summary>Null is not given.</summary>
public sealed record FigureChange(string Id, decimal? Before, decimal? After);

/// <param name="PolicyVersion">Null where there is no tenant.</param>
public sealed record MovementEnd(Quarter Period, string Cohort, int Peers, Benchmarks.BenchmarkUse? Benchmark, int? PolicyVersion);

/// <summary>Why an enterprise's scores differ between two quarters, or between two instants.</summary>
/// <param name="Figures">Its own figures that differ, as used.</param>
public sealed record Movement(
    string Enterprise, MovementEnd From, MovementEnd To, IReadOnlyDictionary<string, MethodMove> Methods,
    IReadOnlyList<FigureChange> Figures)
{
    private static readonly Factor[][] Orders =
    [
        [Factor.Own, Factor.Peers, Factor.Policy], [Factor.Own, Factor.Policy, Factor.Peers], [Factor.Peers, Factor.Own, Factor.Policy],
        [Factor.Peers, Factor.Policy, Factor.Own], [Factor.Policy, Factor.Own, Factor.Peers], [Factor.Policy, Factor.Peers, Factor.Own],
    ];

    /// <summary>Changes the factors one at a time in all six orders, and gives each its mean step: Shapley's values.</summary>
    public static Movement Between(Situation from, Situation to)
    {
        var mixes = new Mixes(from, to);
        var (before, after) = (mixes.With(), mixes.With(Orders[0]));
        return new(
            after.Enterprise, End(before, from), End(after, to),
            ScoreChange.Between(before, after).ToDictionary(method => method.Key, method => Move(method.Key, method.Value, mixes)),
            [
                .. after.Figures.Where(figure => figure.Value != before.Figures[figure.Key])
                    .Select(figure => new FigureChange(figure.Key, before.Figures[figure.Key], figure.Value)),
            ]);
    }

    private static MovementEnd End(Assessment assessment, Situation situation) =>
        new(assessment.Period, assessment.Cohort, assessment.Peers, assessment.Benchmark, situation.PolicyVersion);

    private static MethodMove Move(string method, ScoreChange change, Mixes mixes)
    {
        MethodResult? Result(IEnumerable<Factor> changed) => mixes.With(changed).Methods.GetValueOrDefault(method);
        (Mark From, Mark To) Step(Factor[] order, Factor factor) =>
            (Mark.Of(Result(order[..order.IndexOf(factor)])), Mark.Of(Result(order[..(order.IndexOf(factor) + 1)])));

        var whole = Orders.Where(order => Enumerable.Range(0, order.Length + 1).All(done => Result(order[..done])?.Score is not null))
            .ToList();
        double Share(Factor factor) =>
            whole.Select(order => Step(order, factor)).Average(step => step.To.Score!.Value - step.From.Score!.Value);

        // A score that appears, vanishes or only changes grade has no shares; then it is what most often tips the verdict.
        int Tips(Factor factor) => Orders.Select(order => Step(order, factor))
            .Count(step => step.From.Grade != step.To.Grade || step.From.Score.HasValue != step.To.Score.HasValue);

        var split = whole.Count == 0 ? null : new Split(Share(Factor.Own), Share(Factor.Peers), Share(Factor.Policy));
        var direction = Math.Sign(change.Change?.Rounded() ?? 0);
        Factor? cause = change.Before.SaysTheSameAs(change.After) ? null
            : split is not null && direction != 0 ? Orders[0].MaxBy(factor => Share(factor) * direction)
            : Orders[0].MaxBy(Tips);
        return new(change.Before, change.After, change.Change, split, cause, Indicators(Result([]), Result(Orders[0])));
    }

    private static List<IndicatorMove> Indicators(MethodResult? before, MethodResult? after)
    {
        if (before is null || after is null)
            return [];

        var additive = IsSum(before) && IsSum(after);
        return
        [
            .. after.Parts.Concat(before.Parts).DistinctBy(part => part.Id)
                .Select(part =>
                {
                    var (old, now) = (before.Parts.FirstOrDefault(Same), after.Parts.FirstOrDefault(Same));
                    return new IndicatorMove(
                        part.Id, part.Name, part.Group, ValueOf(old), ValueOf(now), old?.Points, now?.Points,
                        additive ? Contribution(now) - Contribution(old) : null);
                    bool Same(Part other) => other.Id == part.Id;
                })
                .Where(move => move.PointsBefore?.Rounded() != move.PointsAfter?.Rounded() || (move.Effect ?? 0).Rounded() != 0)
                .OrderByDescending(move => Math.Abs(move.Effect ?? (move.PointsAfter - move.PointsBefore) ?? 0)),
        ];
    }

    private static RatioResult ValueOf(Part? part) => new(part?.Value, part?.State ?? ValueState.Unknown);

    // A part that is left out adds nothing to the score: the others' weights grow instead.
    private static double Contribution(Part? part) => (part?.Points * (part?.Weight ?? 1)) ?? 0;

    private static bool IsSum(MethodResult result) => result.Score is { } score
        && (result.Parts.Any(part => part.Weight is not null) || (result.Parts.Sum(Contribution) - score).Rounded() == 0);
}
