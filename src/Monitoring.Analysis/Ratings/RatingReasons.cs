using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Ratings;

/// <summary>Why a factor lost points, in words and money.</summary>
public sealed record RatingReason(RatingFactor Factor, double PointsLost, [property: JsonIgnore] UserMessage Message)
{
    public string Code => Message.Code;

    public string Text => Message.Text;

    internal Advice AsAdvice() => new(Code, Text, Rating.PartOf(Factor)) { UserMessage = Message };
}

/// <summary>Words the factors of one rating as an accountant would.</summary>
internal sealed class RatingReasons(Subject subject, RatingPolicy policy)
{
    /// <summary>Beyond this, saying when equity would be gone is a forecast that nobody should trust.</summary>
    private const double MostMonths = 60;

    private const double MostYears = 100;

    private readonly RatingInputs inputs = RatingInputs.Of(subject);

    public static List<RatingReason> Of(Subject subject, WeakestFactors weakest, RatingPolicy policy) =>
        weakest.ToList().ConvertAll(new RatingReasons(subject, policy).ReasonFor);

    private static MessageArgument Percent(double share) => MessageArgument.From(100 * Math.Abs(share), "#,0.#");

    private RatingReason ReasonFor(RatingFactor factor)
    {
        var message = factor switch
        {
            RatingFactor.Capital => Capital(),
            RatingFactor.Profit => Profit(),
            RatingFactor.Liquidity => Liquidity(),
            RatingFactor.Repayment => Repayment(),
            _ => Growth(),
        };
        return new RatingReason(factor, inputs.ScaleOf(factor, policy).Most - inputs.PointsOf(factor, policy), message);
    }

    private UserMessage Capital()
    {
        var equity = Money(inputs.Equity);
        var result = Money(inputs.NetProfit);
        var isLoss = inputs.NetProfit.IsBelow(0);
        if (inputs.Equity.IsBelow(0))
        {
            return isLoss
                ? UserMessage.Of(
                    "rating-deficit-grows", $"Liabilities exceed assets by {equity}, and a loss of {result} a year widens the gap.")
                : UserMessage.Of("rating-deficit", $"Equity is negative: liabilities exceed assets by {equity}.");
        }

        if (!inputs.Equity.IsAbove(0))
            return UserMessage.Of("rating-no-equity", "No equity is left: creditors fund all the assets.");

        var months = isLoss ? 12 * inputs.Equity / -inputs.NetProfit : double.PositiveInfinity;
        var share = Percent(inputs.Equity / inputs.TotalAssets);
        return months switch
        {
            < 1.5 => UserMessage.Of("rating-equity-weeks", $"Equity of {equity} would be gone within weeks at this rate of loss."),
            <= MostMonths => UserMessage.Of(
                "rating-equity-months", $"Equity of {equity} would be gone in {months:0} months at this rate of loss."),
            _ when isLoss => UserMessage.Of(
                "rating-equity-shrinks", $"Equity of {equity} funds {share}% of the assets, and a loss of {result} a year wears it down."),
            _ => UserMessage.Of(
                "rating-equity-share", $"Equity of {equity} funds {share}% of the assets, and creditors fund the rest."),
        };
    }

    private UserMessage Profit()
    {
        var result = Money(inputs.NetProfit);
        var share = Percent(inputs.ValueOf(RatingFactor.Profit));
        var full = Percent(policy.Profit.Knots[^1]);
        var isScaledUp = subject.Figures.IsAnnualised(Item.NetProfit);
        return inputs.NetProfit.Rounded() switch
        {
            < 0 when isScaledUp => UserMessage.Of(
                "rating-loss-scaled", $"Scaled up to a year, its loss so far comes to {result}, which is {share}% of its assets."),
            > 0 when isScaledUp => UserMessage.Of(
                "rating-return-scaled", $"Scaled up to a year, its profit so far comes to {result}, a return of {share}% on assets."),
            < 0 => UserMessage.Of("rating-loss", $"It lost {result} in twelve months, which is {share}% of its assets."),
            0 => UserMessage.Of("rating-no-profit", "It made no profit in twelve months."),
            _ => UserMessage.Of(
                "rating-return", $"A profit of {result} is a return of {share}% on assets, where {full}% earns full points."),
        };
    }

    private UserMessage Liquidity()
    {
        var due = Money(inputs.CurrentLiabilities);
        var surplus = inputs.LiquidAssets - inputs.CurrentLiabilities;
        var gap = Money(surplus);
        return (inputs.HasInventories, IsShort: surplus.IsBelow(0)) switch
        {
            (true, true) => UserMessage.Of(
                "rating-quick-short", $"Current assets other than inventories are {gap} short of the {due} due within a year."),
            (true, false) => UserMessage.Of(
                "rating-quick-spare", $"Current assets other than inventories cover the {due} due within a year, with {gap} to spare."),
            (false, true) => UserMessage.Of("rating-current-short", $"Current assets are {gap} short of the {due} due within a year."),
            (false, false) => UserMessage.Of(
                "rating-current-spare", $"Current assets cover the {due} due within a year, with {gap} to spare."),
        };
    }

    private UserMessage Repayment()
    {
        var owed = Money(inputs.Liabilities);
        var earned = Money(inputs.Earnings);
        var years = inputs.Liabilities / inputs.Earnings;
        if (!inputs.Earnings.IsAbove(0))
        {
            return inputs.OperatingProfit.IsBelow(0)
                ? UserMessage.Of(
                    "rating-operations-lose", $"Operations lost {earned}, so they earn nothing towards liabilities of {owed}.")
                : UserMessage.Of("rating-nothing-to-repay", $"It has no profit from which to repay liabilities of {owed}.");
        }

        if (years > MostYears)
            return UserMessage.Of(
                "rating-never-repaid", $"Liabilities of {owed} are more than a hundred years of its profit of {earned}.");
        return inputs.OperatingProfit.IsKnown()
            ? UserMessage.Of(
                "rating-operating-years", $"Liabilities of {owed} are {years:0.0} years of its operating profit of {earned}.")
            : UserMessage.Of("rating-net-years", $"Liabilities of {owed} are {years:0.0} years of its net profit of {earned}.");
    }

    private UserMessage Growth()
    {
        var revenue = subject.Figures.NumberOf(Item.Revenue);
        var now = Money(revenue);
        var before = Money(subject.YearBefore.Figures.NumberOf(Item.Revenue));
        var change = Percent(inputs.RevenueChange);
        var full = Percent(policy.Growth.Knots[^1]);
        return inputs.RevenueChange.Rounded() switch
        {
            < 0 when revenue == 0 => UserMessage.Of(
                "rating-revenue-ceased", $"It had no revenue in twelve months, against {before} a year before."),
            _ when revenue == 0 => UserMessage.Of("rating-no-revenue", "It had no revenue in twelve months."),
            _ when revenue < 0 => UserMessage.Of(
                "rating-revenue-negative", "Revenue for twelve months is below 0, so its filings contradict each other."),
            double.NaN => UserMessage.Of(
                "rating-growth-unknown", "Revenue cannot be compared with a year before, so it counts as unchanged."),
            < 0 => UserMessage.Of("rating-revenue-fell", $"Revenue fell by {change}%, from {before} to {now}."),
            _ => UserMessage.Of("rating-revenue-grew", $"Revenue grew by {change}%, to {now}, where {full}% earns full points."),
        };
    }

    /// <summary>Without its sign, which the sentence gives in words.</summary>
    private MessageArgument Money(double amount) => MessageArgument.Money(Math.Abs(amount), subject.Timeline.Currency);
}
