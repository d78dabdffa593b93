using Monitoring.Analysis.Methods;

namespace Monitoring.Analysis.Scoring;

/// <summary>A score and its grade, as they are shown. All are null where a method gives no score.</summary>
public sealed record Mark(double? Score, string? Grade, Level? Level)
{
    public static Mark Of(Verdict verdict) => new(verdict.Score.FiniteOrNull(), verdict.Grade?.Id, verdict.Grade?.Level);

    public static Mark Of(MethodResult? result) => new(result?.Score, result?.Grade, result?.Level);

    public bool SaysTheSameAs(Mark other) => Score?.Rounded() == other.Score?.Rounded() && Grade == other.Grade;
}

/// <summary>One method's verdict before and after something.</summary>
/// <param name="Change">Null unless both have a score.</param>
public sealed record ScoreChange(Mark Before, Mark After, double? Change)
{
    /// <summary>By method. Null is no assessment.</summary>
    public static IReadOnlyDictionary<string, ScoreChange> Between(Assessment? before, Assessment? after) =>
        (after?.Methods.Keys ?? []).Union(before?.Methods.Keys ?? []).ToDictionary(id => id, id =>
        {
            var (from, to) = (Mark.Of(before?.Methods.GetValueOrDefault(id)), Mark.Of(after?.Methods.GetValueOrDefault(id)));
            return new ScoreChange(from, to, to.Score - from.Score);
        });
}
