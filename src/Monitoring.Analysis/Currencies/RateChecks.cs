using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Currencies;

/// <summary>What a rate must be like, whether it is typed, imported or fetched. Each check gives null if all is well.</summary>
public static class RateChecks
{
    /// <summary>Central banks publish a rate before its day, and before a holiday several days ahead.</summary>
    public const int MaxDaysAhead = 7;

    private const decimal Smallest = 0.000_000_001m;
    private const decimal Largest = 1_000_000_000m;

    /// <summary>Few devaluations come near this, while a misplaced decimal mark or count of units goes past it.</summary>
    private const int JumpFactor = 5;

    public static UserMessage? OfCurrency(string? currency) => Labels.IsCurrency(currency)
        ? null
        : UserMessage.Of("rate-currency-invalid", "Write the currency as its code of three letters, such as EUR.");

    public static UserMessage? OfDate(DateOnly date, DateOnly today)
    {
        if (date.Year <= Quarter.MinYear)
            return UserMessage.Of("rate-date-too-early", "The date is too early for an exchange rate.");
        if (date.DayNumber - today.DayNumber > MaxDaysAhead)
            return UserMessage.Of("rate-date-in-future", $"The date is more than {MaxDaysAhead} days ahead.");
        return null;
    }

    public static UserMessage? OfRate(decimal rate) => rate switch
    {
        <= 0 => UserMessage.Of("rate-not-positive", "A rate must be above 0."),
        < Smallest or > Largest => UserMessage.Of("rate-absurd", "The rate is too large or too small to be real."),
        _ => null,
    };

    public static UserMessage OfHomeCurrency(string homeCurrency) =>
        UserMessage.Of("rate-of-home-currency", $"Rates are in {homeCurrency}, so {homeCurrency} itself has none.");

    /// <summary>Whether two rates of one currency are so far apart that one of them is probably a slip.</summary>
    public static bool AreFarApart(decimal one, decimal other) => one > other * JumpFactor || other > one * JumpFactor;

    /// <summary>Says that a rate is far from another, if that is no more than a year away.</summary>
    public static UserMessage? OfJump(DatedRate rate, DatedRate other)
    {
        var isRecent = Math.Abs(rate.Date.DayNumber - other.Date.DayNumber) <= 366;
        if (!isRecent || !AreFarApart(rate.Rate, other.Rate))
            return null;
        return UserMessage.Of(
            "rate-jump",
            $"The rate of {rate.Currency} on {rate.Date:O} differs more than {JumpFactor} times from that on {other.Date:O}. "
            + $"Check the decimal mark and the count of units.");
    }
}
