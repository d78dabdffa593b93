using MathNet.Numerics;

namespace Monitoring.Learning;

/// <summary>A model's margin for an example that it was not fitted on, and what became of that enterprise.</summary>
internal readonly record struct Prediction(double Margin, bool Failed);

/// <summary>Platt's scaling: the straight line that turns a model's margin into the log-odds of failure.</summary>
internal sealed record Calibration(double Intercept, double Slope)
{
    /// <summary>
    /// Above 0, so that a model which found nothing still ranks enterprises and can be measured. It then gives everyone nearly the
    /// base rate.
    /// </summary>
    private const double MinSlope = 0.01;

    private const double MaxSlope = 4;

    /// <summary>The likeliest line for these predictions.</summary>
    public static Calibration Of(List<Prediction> predictions)
    {
        var slope = LikeliestSlope(predictions);
        var intercept = InterceptFor(slope, predictions);
        return new Calibration(Math.Round(intercept, 5), Math.Round(slope, 5));
    }

    public double LogOdds(double margin) => Intercept + (Slope * margin);

    private static double LikeliestSlope(List<Prediction> predictions)
    {
        if (Gradient(MinSlope) >= 0)
            return MinSlope;
        if (Gradient(MaxSlope) <= 0)
            return MaxSlope;
        return FindRoots.OfFunction(Gradient, MinSlope, MaxSlope, 1e-4);

        // The derivative of the log loss by the slope.
        double Gradient(double slope)
        {
            var line = new Calibration(InterceptFor(slope, predictions), slope);
            return predictions.Sum(prediction => prediction.Margin * line.ErrorOf(prediction));
        }
    }

    /// <summary>The intercept with which that slope predicts the true number of failures.</summary>
    private static double InterceptFor(double slope, List<Prediction> predictions) =>
        FindRoots.OfFunction(intercept => predictions.Sum(new Calibration(intercept, slope).ErrorOf), -200, 200);

    private double ErrorOf(Prediction prediction) =>
        SpecialFunctions.Logistic(LogOdds(prediction.Margin)) - (prediction.Failed ? 1 : 0);
}
