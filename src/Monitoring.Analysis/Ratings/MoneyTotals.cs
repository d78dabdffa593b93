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
        var tally = new MoneyTally();
        foreach (var row in enterprises)
            tally.Add(row);
        return tally.Totals;
    }

    public static MoneyTotals Of(IEnumerable<RiskFigures> enterprises)
    {
        var tally = new MoneyTally();
        foreach (var figures in enterprises)
            tally.Add(figures[KeyAmount.Exposure], figures[KeyAmount.MoneyAtRisk]);
        return tally.Totals;
    }
}
