using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>Adds up <see cref="MoneyTotals"/> one enterprise at a time. The order in which they come changes nothing.</summary>
public sealed class MoneyTally
{
    private readonly List<LeftOutEnterprise> named = [];
    private Int128 exposureCents;
    private Int128 atRiskCents;
    private bool hasExposure;
    private bool hasAtRisk;
    private int leftOut;

    public MoneyTotals Totals => new(
        Exposure: hasExposure ? (double)exposureCents / 100 : null,
        MoneyAtRisk: hasAtRisk ? (double)atRiskCents / 100 : null,
        leftOut)
    {
        LeftOutEnterprises = named.Count == 0 ? null : [.. named],
    };

    public void Add(ScoreRow row) => Add(row, row.RiskFigures[KeyAmount.Exposure], row.RiskFigures[KeyAmount.MoneyAtRisk]);

    /// <summary>For a caller that has worked out the row's two amounts already.</summary>
    public void Add(ScoreRow row, double exposure, double moneyAtRisk)
    {
        Add(exposure, moneyAtRisk);
        if (!moneyAtRisk.IsKnown())
            Name(row);
    }

    /// <summary>If it is left out, it is counted and not named.</summary>
    public void Add(double exposure, double moneyAtRisk)
    {
        if (double.IsFinite(exposure))
        {
            exposureCents += Cents(exposure);
            hasExposure = true;
        }

        if (double.IsFinite(moneyAtRisk))
        {
            atRiskCents += Cents(moneyAtRisk);
            hasAtRisk = true;
        }
        else
        {
            leftOut++;
        }
    }

    /// <summary>Takes in all that the other has counted.</summary>
    public void Add(MoneyTally other)
    {
        exposureCents += other.exposureCents;
        atRiskCents += other.atRiskCents;
        hasExposure |= other.hasExposure;
        hasAtRisk |= other.hasAtRisk;
        leftOut += other.leftOut;
        other.named.ForEach(Name);
    }

    /// <summary>Whole numbers add up to the same in any order, so every node gives the same sum.</summary>
    private static Int128 Cents(double amount)
    {
        // Converting by way of a long is several times faster.
        var cents = Math.Round(100 * amount);
        return Math.Abs(cents) < 1e18 ? (long)cents : (Int128)cents;
    }

    private void Name(ScoreRow row)
    {
        var figures = row.RiskFigures;
        var lacksRate = !figures.HasEnteredExposure && !figures.ClosingRate.IsKnown();
        Name(new LeftOutEnterprise(row.Enterprise, row.Period, lacksRate ? figures.ForeignCurrency : null));
    }

    private void Name(LeftOutEnterprise enterprise)
    {
        var place = named.Count;
        while (place > 0 && LeftOutEnterprise.Order.Compare(enterprise, named[place - 1]) < 0)
            place--;
        if (place == LeftOutEnterprise.MostNamed)
            return;

        named.Insert(place, enterprise);
        if (named.Count > LeftOutEnterprise.MostNamed)
            named.RemoveAt(LeftOutEnterprise.MostNamed);
    }
}
