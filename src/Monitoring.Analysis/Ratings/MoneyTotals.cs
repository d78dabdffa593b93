namespace Monitoring.Analysis.Ratings;

/// <summary>Sums over some enterprises, in the tenant's currency. A sum is null if they all lack that amount.</summary>
/// <param name="LeftOut">How many have no money at risk, for want of a rating or of an exchange rate.</param>
public sealed record MoneyTotals(double? Exposure, double? MoneyAtRisk, int LeftOut)
{
    public static MoneyTotals Of(IEnumerable<RiskFigures> enterprises)
    {
        Int128? exposure = null;
        Int128? atRisk = null;
        var leftOut = 0;
        foreach (var figures in enterprises)
        {
            if (figures[KeyAmount.Exposure].FiniteOrNull() is { } ownExposure)
                exposure = (exposure ?? 0) + Cents(ownExposure);
            if (figures[KeyAmount.MoneyAtRisk].FiniteOrNull() is { } ownRisk)
                atRisk = (atRisk ?? 0) + Cents(ownRisk);
            else
                leftOut++;
        }

        return new MoneyTotals((double?)exposure / 100, (double?)atRisk / 100, leftOut);
    }

    /// <summary>Whole numbers add up to the same in any order, so every node gives the same sum.</summary>
    private static Int128 Cents(double amount) => (Int128)Math.Round(100 * amount);
}
