using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>Gives what <see cref="MoneyTotals.OfRows"/> does, for rows that come one at a time. It keeps none of them.</summary>
internal sealed class MoneyTally
{
    private Int128? exposure;
    private Int128? atRisk;
    private int leftOut;
    private List<LeftOutEnterprise> named = [];

    public MoneyTotals Totals => new((double?)exposure / 100, (double?)atRisk / 100, leftOut)
    {
        LeftOutEnterprises = named.Count == 0 ? null : LeftOutEnterprise.Foremost(named),
    };

    public void Add(ScoreRow row)
    {
        var figures = row.RiskFigures;
        if (figures[KeyAmount.Exposure].FiniteOrNull() is { } ownExposure)
            exposure = (exposure ?? 0) + MoneyTotals.Cents(ownExposure);
        if (figures[KeyAmount.MoneyAtRisk].FiniteOrNull() is { } ownRisk)
        {
            atRisk = (atRisk ?? 0) + MoneyTotals.Cents(ownRisk);
            return;
        }

        leftOut++;
        var lacksRate = !figures.HasEnteredExposure && !figures.ClosingRate.IsKnown();
        named.Add(new LeftOutEnterprise(row.Enterprise, row.Period, lacksRate ? figures.ForeignCurrency : null));
        if (named.Count > 10 * LeftOutEnterprise.MostNamed)
            named = LeftOutEnterprise.Foremost(named);
    }
}
