using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Ratings;

/// <summary>What a policy's rating must be like, so that a better figure never earns fewer points and scores stay from 0 to 1.</summary>
internal static class RatingChecks
{
    public const double LeastDoubling = 1;
    public const double MostDoubling = 200;

    private const int MostKnots = 20;

    public static void Check(RatingPolicy policy, FieldChecks checks)
    {
        bool[] scalesAreSound =
        [
            CheckScale("rating.capital", policy.Capital, checks),
            CheckScale("rating.profit", policy.Profit, checks),
            CheckScale("rating.liquidity", policy.Liquidity, checks),
            CheckScale("rating.current_liquidity", policy.CurrentLiquidity, checks),
            CheckScale("rating.repayment", policy.Repayment, checks),
            CheckScale("rating.growth", policy.Growth, checks),
        ];
        if (!scalesAreSound.Contains(false))
            CheckTotal(policy, checks);

        checks.Range("rating.recovery_points", policy.RecoveryPoints, 1, Rating.MostPoints);
        checks.Range("rating.trend_points", policy.TrendPoints, 1, Rating.MostPoints);
        checks.Range(
            "rating.odds.chance_at_middle", policy.Odds.ChanceAtMiddle, FailureOdds.LeastChance, FailureOdds.MostChance,
            PolicyChecks.AsFraction);
        checks.Range("rating.odds.doubling_points", policy.Odds.DoublingPoints, LeastDoubling, MostDoubling);

        var bounds = policy.GradeBounds;
        checks.Require(
            bounds.Count == 6 && bounds.All(bound => bound is > 0 and <= 1) && Rises([.. bounds.Reverse()]),
            "rating.grade_bounds",
            UserMessage.Of("rating-bounds-invalid", "must be six falling scores above 0 and at most 1, for the grades A to F."));
    }

    private static bool CheckScale(string field, PointScale scale, FieldChecks checks)
    {
        var hasKnots = checks.Require(
            scale.Knots.Count is >= 2 and <= MostKnots && scale.Knots.All(knot => Math.Abs(knot) <= 1000) && Rises(scale.Knots),
            $"{field}.knots",
            UserMessage.Of("rating-knots-invalid", $"must be 2 to {MostKnots} rising numbers from -1000 to 1000."));
        var neverFalls = scale.Points.Zip(scale.Points.Skip(1)).All(pair => pair.First <= pair.Second);
        var hasPoints = checks.Require(
            scale.Points.Count == scale.Knots.Count && scale.Points.All(points => points >= 0) && neverFalls,
            $"{field}.points",
            UserMessage.Of("rating-points-invalid", "must give each knot 0 points or more, and never fewer than the knot before."));
        return hasKnots && hasPoints;
    }

    private static void CheckTotal(RatingPolicy policy, FieldChecks checks)
    {
        var total = policy.Capital.Most + policy.Profit.Most + policy.Liquidity.Most + policy.Repayment.Most + policy.Growth.Most;
        checks.Require(
            total.Rounded() == Rating.MostPoints,
            "rating",
            UserMessage.Of("rating-total-invalid", $"must have factors whose greatest points add up to 100, not {total:0.##}."));
        checks.Require(
            policy.CurrentLiquidity.Most == policy.Liquidity.Most,
            "rating.current_liquidity.points",
            UserMessage.Of("rating-liquidity-differs", $"must end at {policy.Liquidity.Most}, as those of the quick ratio do."));
    }

    private static bool Rises(IReadOnlyList<double> values) => values.Zip(values.Skip(1)).All(pair => pair.First.IsBelow(pair.Second));
}
