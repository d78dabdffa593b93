using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Methods;

/// <summary>Kemarska's point scales. The first step that matches counts, and an unknown value has no points.</summary>
internal static class KemarskaScales
{
    private const double Unknown = Numbers.Unknown;

    public static double OwnFunds(double x) => x.Rounded() switch
    {
        double.NaN => Unknown,
        > 0.1 => 1,
        >= 0.05 => 0.9,
        >= 0 => 0.7,
        >= -0.05 => 0.5,
        >= -0.1 => 0.3,
        >= -0.15 => 0.2,
        >= -0.2 => 0.1,
        _ => 0,
    };

    public static double CashCover(double x) => x.Rounded() switch
    {
        double.NaN => Unknown,
        >= 1.2 => 1,
        >= 1.1 => 0.9,
        > 1 => 0.8,
        >= 0.3 => Math.Max(0, x - 0.3),
        _ => 0,
    };

    public static double PayablesGrowth(double x) => x.Rounded() switch
    {
        double.NaN => Unknown,
        > 1 => 1,
        >= 0.1 => Math.Max(0, x - 0.1),
        _ => 0,
    };

    public static double Growth(double x) => x.Rounded() switch
    {
        double.NaN => Unknown,
        > 1 => 1,
        >= 1 => 0.9,
        >= 0.95 => 0.8,
        >= 0.9 => 0.7,
        >= 0.85 => 0.6,
        >= 0.8 => 0.5,
        >= 0.75 => 0.4,
        >= 0.7 => 0.3,
        >= 0.65 => 0.2,
        >= 0.6 => 0.1,
        _ => 0,
    };

    public static double OperatingMargin(double margin, double industry)
    {
        var (percent, beta) = (100 * margin, 100 * industry);
        if (!percent.IsKnown() || !beta.IsKnown())
            return Unknown;
        return beta.IsAbove(0)
            ? Steps(percent, above: [2 * beta, 1.75 * beta, 1.5 * beta, 1.25 * beta, beta, beta / 2, 0], atLeast: [0, -5, -10])
            : Steps(percent, above: [10, 5, 0], atLeast: [0, beta / 2, beta, 1.25 * beta, 1.5 * beta, 1.75 * beta, 2 * beta]);
    }

    public static double ReturnOnEquity(double value, YearRates rates)
    {
        var lo = 100 * Math.Max(0, Math.Min(rates.Inflation, rates.DepositRate));
        var hi = 100 * Math.Max(0, Math.Max(rates.Inflation, rates.DepositRate));
        return Steps(100 * value, above: [hi, (lo + hi) / 2, lo, lo / 2, 0], atLeast: [0, -5, -10, -15, -20]);
    }

    public static double NetMargin(double value) => Steps(100 * value, above: [20, 15, 10, 5, 0], atLeast: [0, -5, -10, -15, -20]);

    /// <summary>Ten bounds, strict ones first, worth 1, 0.9 and so on down to 0.1.</summary>
    private static double Steps(double x, ReadOnlySpan<double> above, ReadOnlySpan<double> atLeast)
    {
        if (!x.IsKnown())
            return Unknown;
        for (var step = 0; step < 10; step++)
        {
            if (step < above.Length ? x.IsAbove(above[step]) : x.IsAtLeast(atLeast[step - above.Length]))
                return (10 - step) / 10.0;
        }

        return 0;
    }
}
