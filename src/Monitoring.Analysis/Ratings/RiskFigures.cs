using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Ratings;

public enum Trend
{
    Worsening,
    Stable,
    Improving,
}

/// <summary>An amount by which enterprises can be listed, filtered and watched.</summary>
public enum KeyAmount
{
    Revenue,
    NetProfit,
    Equity,
    Debt,
    Liabilities,

    /// <summary>What a person has entered for the enterprise, or else its liabilities.</summary>
    Exposure,

    /// <summary>The chance of failure times the exposure.</summary>
    MoneyAtRisk,
}

/// <summary>
/// An enterprise's rating and key amounts in one quarter. They are kept with each member and each cohort's scores, so that a list of
/// enterprises needs no statements. Unknown is NaN.
/// </summary>
public readonly struct RiskFigures
{
    /// <summary>Part of <see cref="Engine.Layout"/>. The first five are in the order of <see cref="KeyAmount"/>.</summary>
    internal const string Layout =
        "revenue,net_profit,equity,debt,liabilities,entered_exposure,closing_rate,average_rate,"
        + "points,points_year_before,weakest,flags,currency,total_assets,headcount";

    internal const int Length = 15;

    private const int EnteredExposureAt = 5;
    private const int ClosingRateAt = 6;
    private const int AverageRateAt = 7;
    private const int PointsAt = 8;
    private const int YearBeforeAt = 9;
    private const int WeakestAt = 10;
    private const int FlagsAt = 11;
    private const int CurrencyAt = 12;
    private const int TotalAssetsAt = 13;
    private const int HeadcountAt = 14;

    private static readonly Figure[] Figures = [Item.Revenue, Item.NetProfit, Item.Equity, Derived.Debt, Derived.Liabilities];

    private readonly double[] values;
    private readonly int start;
    private readonly Rating rating;

    internal RiskFigures(double[] values, int start, Rating rating)
    {
        this.values = values;
        this.start = start;
        this.rating = rating;
    }

    /// <summary>The rating's, from 0 to 100.</summary>
    public double Points => values[start + PointsAt];

    public double PointsYearBefore => values[start + YearBeforeAt];

    public Verdict Verdict => rating.VerdictAt(Points);

    /// <summary>Null unless it is rated both now and a year before.</summary>
    public Trend? Trend => (Points - PointsYearBefore) switch
    {
        double.NaN => null,
        var change when change.IsAtLeast(rating.Policy.TrendPoints) => Ratings.Trend.Improving,
        var change when change.IsAtMost(-rating.Policy.TrendPoints) => Ratings.Trend.Worsening,
        _ => Ratings.Trend.Stable,
    };

    /// <summary>Within a year. It is indicative.</summary>
    public double ChanceOfFailure => rating.Policy.Odds.ChanceAt(Points);

    /// <summary>The factors that lose most points, the greatest loss first.</summary>
    public IReadOnlyList<RatingFactor> Weakest => new WeakestFactors((int)values[start + WeakestAt]).ToList();

    /// <summary>The open flags of the statements that this quarter's scores rest on.</summary>
    public FlagSet Flags => new((int)values[start + FlagsAt]);

    public bool IsDormant => AsReported(KeyAmount.Revenue) == 0;

    /// <summary>In the enterprise's own currency. With revenue and headcount, it decides the class of size.</summary>
    public double TotalAssetsAsReported => values[start + TotalAssetsAt];

    public double Headcount => values[start + HeadcountAt];

    public bool HasEnteredExposure => values[start + EnteredExposureAt].IsKnown();

    /// <summary>The currency that the enterprise reports in; null if that is the home currency.</summary>
    public string? ForeignCurrency => (int)values[start + CurrencyAt] is > 0 and var letters
        ? new string([(char)(letters >> 16), (char)(byte)(letters >> 8), (char)(byte)letters])
        : null;

    /// <summary>The home currency for one unit of the enterprise's own, at which its balances are translated.</summary>
    public double ClosingRate => values[start + ClosingRateAt];

    /// <summary>The same for its flows.</summary>
    public double AverageRate => values[start + AverageRateAt];

    /// <summary>In the home currency, so that it can be compared with others' and added to them. Unknown without a rate.</summary>
    public double this[KeyAmount amount] => amount switch
    {
        KeyAmount.Exposure when HasEnteredExposure => values[start + EnteredExposureAt],

        // Liabilities below 0 are a fault in the filing, and must not take anything off a sum of money at risk.
        KeyAmount.Exposure => Math.Max(0, this[KeyAmount.Liabilities]),
        KeyAmount.MoneyAtRisk => ChanceOfFailure * this[KeyAmount.Exposure],
        KeyAmount.Revenue or KeyAmount.NetProfit => AsReported(amount) * AverageRate,
        _ => AsReported(amount) * ClosingRate,
    };

    /// <summary>One of the statement's amounts, in the enterprise's own currency.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is the exposure or the money at risk, which no statement reports.</exception>
    public double AsReported(KeyAmount amount)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((int)amount, (int)KeyAmount.Liabilities, nameof(amount));
        return values[start + (int)amount];
    }

    internal static double PointsIn(Member member) => member.Values[Member.RiskFiguresAt + PointsAt];

    internal static void Keep(Subject subject, Rating rating, QuarterRates rates, FlagSet flags, Span<double> kept)
    {
        for (var i = 0; i < Figures.Length; i++)
            kept[i] = subject.Figures.NumberOf(Figures[i]);
        kept[EnteredExposureAt] = subject.Timeline.Enterprise.Exposure.OrUnknown();
        kept[ClosingRateAt] = rates.Closing.OrUnknown();
        kept[AverageRateAt] = rates.Average.OrUnknown();
        kept[CurrencyAt] = subject.Timeline.InHomeCurrency ? 0 : AsNumber(subject.Timeline.Currency);
        kept[PointsAt] = rating.PointsOf(subject);
        kept[YearBeforeAt] = subject.YearBefore.Figures.IsEmpty ? Numbers.Unknown : rating.PointsOf(subject.YearBefore);
        kept[WeakestAt] = kept[PointsAt].IsKnown() ? rating.WeakestOf(subject).Digits : 0;
        kept[FlagsAt] = flags.Bits;
        kept[TotalAssetsAt] = subject.Figures.NumberOf(Item.TotalAssets);
        kept[HeadcountAt] = subject.Figures.NumberOf(Item.Headcount);
    }

    /// <summary>Only numbers are kept, so a currency's three letters take a byte each.</summary>
    private static int AsNumber(string currency) => currency.Aggregate(0, (letters, letter) => (letters << 8) | (byte)letter);
}
