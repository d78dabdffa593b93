using System.Text.Json.Serialization;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>The rating's verdict on one enterprise in one quarter, and what it means in money. Null is unknown.</summary>
/// <param name="Trend">Against a year before.</param>
/// <param name="ChanceOfFailure">Within a year, as a fraction. It is indicative.</param>
/// <param name="Weakest">The factors that lose most points, the greatest loss first.</param>
/// <param name="Dormant">It had no revenue in twelve months.</param>
/// <param name="Exposure">In the tenant's currency: what a person has entered, or else its liabilities.</param>
/// <param name="MoneyAtRisk">In the tenant's currency: the chance of failure times the exposure.</param>
/// <param name="Amounts">In the enterprise's own currency.</param>
public sealed record Risk(
    Mark Rating, Trend? Trend, double? ChanceOfFailure, IReadOnlyList<RatingFactor> Weakest, bool Dormant, double? Exposure,
    bool ExposureEntered, double? MoneyAtRisk, ReportedAmounts Amounts)
{
    /// <summary>The weakest factors in words and money. Lists of enterprises leave them out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RatingReason>? Reasons { get; init; }

    /// <summary>Those at which its amounts are translated. Null if it reports in the tenant's currency.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AppliedRates? Rates { get; init; }

    public static Risk Of(RiskFigures figures) => new(
        Rating: Mark.Of(figures.Verdict),
        Trend: figures.Trend,
        ChanceOfFailure: figures.ChanceOfFailure.FiniteOrNull(),
        Weakest: figures.Weakest,
        Dormant: figures.IsDormant,
        Exposure: figures[KeyAmount.Exposure].FiniteOrNull(),
        ExposureEntered: figures.HasEnteredExposure,
        MoneyAtRisk: figures[KeyAmount.MoneyAtRisk].FiniteOrNull(),
        Amounts: ReportedAmounts.Of(figures))
    {
        Rates = AppliedRates.Of(figures),
    };
}

/// <summary>The tenant's currency for one unit of an enterprise's own, in one quarter. A missing rate is null.</summary>
public sealed record AppliedRates(string Currency, double? Closing, double? Average)
{
    internal static AppliedRates? Of(RiskFigures figures) => figures.ForeignCurrency is { } currency
        ? new AppliedRates(currency, figures.ClosingRate.FiniteOrNull(), figures.AverageRate.FiniteOrNull())
        : null;
}

/// <summary>Flows are for twelve months.</summary>
public sealed record ReportedAmounts(double? Revenue, double? NetProfit, double? Equity, double? Debt, double? Liabilities)
{
    internal static ReportedAmounts Of(RiskFigures figures) => new(
        Revenue: figures.AsReported(KeyAmount.Revenue).FiniteOrNull(),
        NetProfit: figures.AsReported(KeyAmount.NetProfit).FiniteOrNull(),
        Equity: figures.AsReported(KeyAmount.Equity).FiniteOrNull(),
        Debt: figures.AsReported(KeyAmount.Debt).FiniteOrNull(),
        Liabilities: figures.AsReported(KeyAmount.Liabilities).FiniteOrNull());
}
