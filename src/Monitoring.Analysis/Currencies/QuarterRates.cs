namespace Monitoring.Analysis.Currencies;

/// <summary>The home currency for one unit of another, in one quarter. A missing rate is null, and never 1.</summary>
/// <param name="Closing">For balances: the latest rate on or up to 31 days before the quarter's last day.</param>
/// <param name="Average">For flows: the mean rate of the twelve months to that day. It needs a rate in each of the four quarters.</param>
public sealed record QuarterRates(decimal? Closing, decimal? Average)
{
    /// <summary>Those of the home currency itself.</summary>
    public static QuarterRates Home { get; } = new(1, 1);

    public static QuarterRates Missing { get; } = new(null, null);
}
