namespace Monitoring.Analysis.Ratings;

/// <summary>Up to three factors in order, held in one number so that a member can keep them among its doubles.</summary>
/// <param name="Digits">Each decimal digit, from the last, is a factor's place from 1.</param>
internal readonly record struct WeakestFactors(int Digits)
{
    private const int MostFactors = 3;

    /// <summary>A smaller loss would be shown as 0 points.</summary>
    private const double LeastLoss = 0.05;

    /// <summary>The greatest loss first. Of two that lose the same, the weightier comes first.</summary>
    public static WeakestFactors Of(RatingInputs inputs, RatingPolicy policy)
    {
        Span<double> losses = stackalloc double[RatingInputs.Factors.Length];
        foreach (var factor in RatingInputs.Factors)
            losses[(int)factor] = (inputs.ScaleOf(factor, policy).Most - inputs.PointsOf(factor, policy)).Rounded();

        var digits = 0;
        var place = 1;
        for (var count = 0; count < MostFactors; count++)
        {
            var worst = IndexOfGreatest(losses);
            if (losses[worst] < LeastLoss)
                break;
            digits += place * (worst + 1);
            place *= 10;
            losses[worst] = 0;
        }

        return new WeakestFactors(digits);
    }

    public List<RatingFactor> ToList()
    {
        var factors = new List<RatingFactor>(MostFactors);
        for (var rest = Digits; rest > 0; rest /= 10)
            factors.Add((RatingFactor)((rest % 10) - 1));
        return factors;
    }

    private static int IndexOfGreatest(ReadOnlySpan<double> values)
    {
        var greatest = 0;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] > values[greatest])
                greatest = i;
        }

        return greatest;
    }
}
