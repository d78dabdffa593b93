using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Scenarios;

/// <summary>A statement carried twelve months on, in the enterprise's own currency.</summary>
public sealed class StressedYear
{
    private readonly double[] items;

    /// <param name="items">One number for each of <see cref="Item.All"/>.</param>
    internal StressedYear(KeptFigures start, double[] items, CashBridge bridge, double exchangeLoss, Rating rating)
    {
        this.items = items;
        Bridge = bridge;
        ExchangeLoss = exchangeLoss;
        Points = PointsAfter(start, rating.Policy);
        Verdict = rating.VerdictAt(Points);
    }

    public CashBridge Bridge { get; }

    public double FundingGap => Bridge.FundingGap;

    /// <summary>By how much borrowing in foreign currency grew. It is a loss, but no cash is paid.</summary>
    public double ExchangeLoss { get; }

    /// <summary>The rating's. Unknown if no assets are left.</summary>
    public double Points { get; }

    public Verdict Verdict { get; }

    /// <summary>One that has no assets left has no rating, and counts as being at crisis.</summary>
    public bool IsAtCrisis => Verdict.Grade is null or { Level: Level.Crisis };

    /// <summary>Unknown if it was unknown at the start, or if a scenario says nothing of it.</summary>
    /// <param name="item">One of <see cref="Item.All"/>.</param>
    public double this[Item item] => items[item.Index];

    /// <summary>The year as the engine sees a statement, so that ratios and covenants can be computed from it.</summary>
    /// <param name="period">The quarter in which the year ends.</param>
    /// <param name="currency">Null for the home currency.</param>
    public Subject AsSubject(Engine engine, Quarter period, string? currency)
    {
        const double Limit = (double)AmountsBuilder.Limit;
        var amounts = new AmountsBuilder();
        foreach (var item in Item.All)
        {
            if (Math.Abs(this[item]) < Limit)
                amounts.Set(item, (decimal)this[item], spanMonths: 12);
        }

        var statement = new Statement(period, amounts.Build()) { Currency = currency };
        return engine.TimelineOf(new Enterprise("", Ledger.Of([statement])))[period];
    }

    /// <summary>The real statement is the year before, for growth and for the limit on recovery.</summary>
    private double PointsAfter(KeptFigures start, RatingPolicy policy)
    {
        var inputs = new RatingInputs(
            TotalAssets: this[Item.TotalAssets],
            CurrentAssets: this[Item.CurrentAssets],
            Inventories: this[Item.Inventories],
            Equity: this[Item.Equity],
            CurrentLiabilities: this[Item.CurrentLiabilities],
            Liabilities: this[Item.CurrentLiabilities] + this[Item.NoncurrentLiabilities],
            NetProfit: this[Item.NetProfit],
            OperatingProfit: this[Item.OperatingProfit],
            RevenueChange: Numbers.Growth(this[Item.Revenue], start[Item.Revenue]) - 1);
        var earned = inputs.Points(policy);
        var limit = start.EarnedPoints + policy.RecoveryPoints;
        return limit.IsBelow(earned) ? limit : earned;
    }
}
