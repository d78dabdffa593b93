using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Ratings;

/// <summary>What the rating is made of. The order is that of their weight.</summary>
public enum RatingFactor
{
    Capital,
    Profit,
    Liquidity,
    Repayment,
    Growth,
}

/// <summary>The figures that the rating reads, NaN where unknown. They are plain numbers, so that others are cheap to try.</summary>
/// <param name="RevenueChange">Against a year before: 0 is no change.</param>
internal readonly record struct RatingInputs(
    double TotalAssets, double CurrentAssets, double Inventories, double Equity, double CurrentLiabilities, double Liabilities,
    double NetProfit, double OperatingProfit, double RevenueChange)
{
    public static readonly RatingFactor[] Factors = Enum.GetValues<RatingFactor>();

    public bool HasInventories => Inventories.IsKnown();

    /// <summary>What the liquidity factor sets against current liabilities.</summary>
    public double LiquidAssets => HasInventories ? CurrentAssets - Inventories : CurrentAssets;

    /// <summary>What the repayment factor sets against liabilities.</summary>
    public double Earnings => OperatingProfit.IsKnown() ? OperatingProfit : NetProfit;

    public static RatingInputs Of(Subject subject)
    {
        var figures = subject.Figures;
        return new RatingInputs(
            TotalAssets: figures.NumberOf(Item.TotalAssets),
            CurrentAssets: figures.NumberOf(Item.CurrentAssets),
            Inventories: figures.NumberOf(Item.Inventories),
            Equity: figures.NumberOf(Item.Equity),
            CurrentLiabilities: figures.NumberOf(Item.CurrentLiabilities),
            Liabilities: figures.NumberOf(Derived.Liabilities),
            NetProfit: figures.NumberOf(Item.NetProfit),
            OperatingProfit: figures.NumberOf(Item.OperatingProfit),
            RevenueChange: figures.IsEmpty ? Numbers.Unknown : subject.Growth(Item.Revenue) - 1);
    }

    public double ValueOf(RatingFactor factor) => factor switch
    {
        // The equity that would be left after two more such years.
        RatingFactor.Capital => Ratio.Divide(Equity + (2 * NetProfit), TotalAssets),
        RatingFactor.Profit => Ratio.Divide(NetProfit, TotalAssets),

        // Owing nothing is the best case, whatever there is to pay with.
        RatingFactor.Liquidity => Ratio.Divide(LiquidAssets, CurrentLiabilities, Degenerate.High),
        RatingFactor.Repayment => Ratio.Divide(Earnings, Liabilities, Degenerate.High),
        _ => RevenueChange,
    };

    public PointScale ScaleOf(RatingFactor factor, RatingPolicy policy) => factor switch
    {
        RatingFactor.Capital => policy.Capital,
        RatingFactor.Profit => policy.Profit,
        RatingFactor.Liquidity => HasInventories ? policy.Liquidity : policy.CurrentLiquidity,
        RatingFactor.Repayment => policy.Repayment,
        _ => policy.Growth,
    };

    public double PointsOf(RatingFactor factor, RatingPolicy policy)
    {
        // A first statement has no growth. It counts as no change, so that it can still be rated.
        var value = factor == RatingFactor.Growth && !RevenueChange.IsKnown() ? 0 : ValueOf(factor);
        return ScaleOf(factor, policy).At(value);
    }

    /// <summary>Before the limit on recovery. Unknown if a factor is.</summary>
    public double Points(RatingPolicy policy)
    {
        var total = 0.0;
        foreach (var factor in Factors)
            total += PointsOf(factor, policy);
        return total;
    }
}
