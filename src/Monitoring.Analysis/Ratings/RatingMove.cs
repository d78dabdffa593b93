using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>What one factor did to the rating between two quarters.</summary>
/// <param name="Points">The points that it gained, or lost if this is below 0.</param>
/// <param name="Before">The factor's value. NaN is unknown, and it may be infinite.</param>
public sealed record FactorMove(RatingFactor Factor, double Points, double Before, double After);

/// <summary>Why the rating of one enterprise or group differs between two of its quarters, under one policy.</summary>
/// <param name="Factors">All five, the greatest move first.</param>
public sealed record RatingMove(Quarter From, Mark Before, Mark After, IReadOnlyList<FactorMove> Factors)
{
    /// <summary>The change in points, of 100.</summary>
    public double Points => (After.Score!.Value - Before.Score!.Value) * Rating.MostPoints;

    /// <summary>The part of the change that the limit on recovery made, and no factor.</summary>
    public double RecoveryLimit => (Points - Factors.Sum(factor => factor.Points)).Rounded();

    /// <summary>Null unless both quarters have a rating.</summary>
    public static RatingMove? Between(Subject before, Subject after, Rating rating)
    {
        var pointsBefore = rating.PointsOf(before);
        var pointsAfter = rating.PointsOf(after);
        if (!pointsBefore.IsKnown() || !pointsAfter.IsKnown())
            return null;

        var earlier = RatingInputs.Of(before);
        var later = RatingInputs.Of(after);
        FactorMove MoveOf(RatingFactor factor) => new(
            factor, later.PointsOf(factor, rating.Policy) - earlier.PointsOf(factor, rating.Policy), earlier.ValueOf(factor),
            later.ValueOf(factor));

        var factors = RatingInputs.Factors.Select(MoveOf).OrderByDescending(move => Math.Abs(move.Points));
        return new(before.Period, Mark.Of(rating.VerdictAt(pointsBefore)), Mark.Of(rating.VerdictAt(pointsAfter)), [.. factors]);
    }
}
