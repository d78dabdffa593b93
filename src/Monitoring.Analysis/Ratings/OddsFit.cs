using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>The rating's two numbers of probability, fitted to a tenant's own failures by logistic regression.</summary>
/// <param name="Failures">Those that had a rating at their last statement.</param>
/// <param name="EnterpriseYears">The rated statements that it learned from, one for each enterprise and year.</param>
/// <param name="Odds">For the policy's <c>rating.odds</c>. Null if they cannot be fitted.</param>
public sealed record OddsFit(int Failures, int EnterpriseYears, FailureOdds? Odds) : Reasoned
{
    public const int LeastFailures = 30;

    private const int MostSteps = 100;

    /// <summary>The points are divided by this, which keeps the two unknowns of one size.</summary>
    private const double PointsPerUnit = 25;

    /// <summary>
    /// Every year that an enterprise lived through counts as a year without failure. Counting only its last would give the share of
    /// enterprises that ever failed, and not a chance within a year.
    /// </summary>
    public static OddsFit Of(Observations observations) => Of([.. observations.All.SelectMany(YearsOf)]);

    internal static OddsFit Of(List<Year> years)
    {
        var failures = years.Count(year => year.Failed);
        var unfitted = new OddsFit(failures, years.Count, null);
        if (failures < LeastFailures)
        {
            var fault = UserMessage.Of("odds-few-failures", $"It needs {LeastFailures} failures of rated enterprises, and has {failures}.");
            return unfitted with { Why = new Reason("few-failures", fault) };
        }

        if (Regress(years) is not { } odds)
        {
            var fault = UserMessage.Of(
                "odds-no-fit", "These failures give no usable fit: they are too large a share, or do not rise steadily as points fall.");
            return unfitted with { Why = new Reason("no-fit", fault) };
        }

        return unfitted with { Odds = odds };
    }

    /// <summary>Those that have a rating.</summary>
    internal static IEnumerable<Year> YearsOf(Observation observation) => AllYearsOf(observation).Where(year => year.Points.IsKnown());

    private static IEnumerable<Year> AllYearsOf(Observation observation)
    {
        var taken = observation.Row.Period;
        yield return new Year(observation.Row.RiskFigures.Points, observation.Failed);
        foreach (var row in Enumerable.Reverse(observation.History))
        {
            if (row.Period > taken.YearBefore)
                continue;
            taken = row.Period;
            yield return new Year(row.RiskFigures.Points, Failed: false);
        }
    }

    /// <summary>Newton's method, for log odds = intercept + slope × (50 − points). Null unless a policy could hold the result.</summary>
    private static FailureOdds? Regress(List<Year> years)
    {
        var intercept = 0.0;
        var slope = 0.0;
        for (var step = 0; step < MostSteps; step++)
        {
            var (interceptStep, slopeStep) = NewtonStep(years, intercept, slope);
            intercept += interceptStep;
            slope += slopeStep;
            if (Math.Abs(interceptStep) + Math.Abs(slopeStep) < 1e-10)
                return IfUsable(Logistic(intercept), Math.Log(2) * PointsPerUnit / slope);
        }

        return null;
    }

    private static (double Intercept, double Slope) NewtonStep(List<Year> years, double intercept, double slope)
    {
        double errors = 0, errorsByX = 0, weights = 0, weightsByX = 0, weightsByXSquared = 0;
        foreach (var year in years)
        {
            var x = (FailureOdds.MiddlePoints - year.Points) / PointsPerUnit;
            var chance = Logistic(intercept + (slope * x));
            var error = (year.Failed ? 1 : 0) - chance;
            var weight = chance * (1 - chance);
            errors += error;
            errorsByX += error * x;
            weights += weight;
            weightsByX += weight * x;
            weightsByXSquared += weight * x * x;
        }

        var determinant = (weights * weightsByXSquared) - (weightsByX * weightsByX);
        return (
            Intercept: ((weightsByXSquared * errors) - (weightsByX * errorsByX)) / determinant,
            Slope: ((weights * errorsByX) - (weightsByX * errors)) / determinant);
    }

    private static FailureOdds? IfUsable(double chance, double doubling)
    {
        var isUsable = chance is >= FailureOdds.LeastChance and <= FailureOdds.MostChance
            && doubling is >= RatingChecks.LeastDoubling and <= RatingChecks.MostDoubling;
        return isUsable ? new FailureOdds { ChanceAtMiddle = Math.Round(chance, 5), DoublingPoints = Math.Round(doubling, 1) } : null;
    }

    private static double Logistic(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    internal readonly record struct Year(double Points, bool Failed);
}
