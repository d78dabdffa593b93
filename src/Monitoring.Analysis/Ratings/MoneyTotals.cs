using System.Text.Json.Serialization;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>Sums over some enterprises, in the tenant's currency. A sum is null if they all lack that amount.</summary>
/// <param name="LeftOut">How many have no money at risk, for want of a rating or of an exchange rate.</param>
public sealed record MoneyTotals(double? Exposure, double? MoneyAtRisk, int LeftOut)
{
    /// <summary>The first 20 of those that are left out. Null if none is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LeftOutEnterprise>? LeftOutEnterprises { get; init; }

    /// <summary>The sums, with the names of those that they leave out.</summary>
    public static MoneyTotals OfRows(IEnumerable<ScoreRow> enterprises)
    {
        var rows = enterprises.ToList();
        var leftOut = rows.Where(row => !row.RiskFigures[KeyAmount.MoneyAtRisk].IsKnown());
        return Of(rows.Select(row => row.RiskFigures)) with
        {
            LeftOutEnterprises = LeftOutEnterprise.Name(leftOut, figures => !figures.HasEnteredExposure && !figures.ClosingRate.IsKnown()),
        };
    }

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
    internal static Int128 Cents(double amount) => (Int128)Math.Round(100 * amount);
}
