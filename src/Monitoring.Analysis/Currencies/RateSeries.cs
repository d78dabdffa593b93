namespace Monitoring.Analysis.Currencies;

/// <summary>One currency's rates by day, with the closing and average rates that they give. Immutable.</summary>
internal sealed class RateSeries
{
    private readonly DateOnly[] dates;
    private readonly decimal[] rates;
    private readonly Dictionary<Quarter, QuarterRates> quarters = [];

    public RateSeries(IReadOnlyDictionary<DateOnly, decimal> days)
    {
        dates = [.. days.Keys.Order()];
        rates = Array.ConvertAll(dates, date => days[date]);

        var totals = TotalsByQuarter();
        foreach (var (period, total) in totals)
            quarters[period] = new QuarterRates(ClosingOf(period, total), AverageOf(period, totals));
    }

    public int Count => dates.Length;

    /// <summary>Oldest first.</summary>
    public IEnumerable<KeyValuePair<DateOnly, decimal>> Days => dates.Zip(rates, KeyValuePair.Create);

    /// <summary>Those that have at least one day's rate. No other quarter can have a closing or an average rate.</summary>
    public IEnumerable<Quarter> Quarters => quarters.Keys;

    public QuarterRates For(Quarter period) => quarters.GetValueOrDefault(period, QuarterRates.Missing);

    public decimal? On(DateOnly date)
    {
        var index = Array.BinarySearch(dates, date);
        return index < 0 ? null : rates[index];
    }

    private static decimal? AverageOf(Quarter period, Dictionary<Quarter, QuarterTotal> totals)
    {
        var sum = 0m;
        var count = 0;
        for (var quarter = period - 3; quarter <= period; quarter += 1)
        {
            if (!totals.TryGetValue(quarter, out var total))
                return null;
            sum += total.Sum;
            count += total.Count;
        }
        return sum / count;
    }

    private decimal? ClosingOf(Quarter period, QuarterTotal total)
    {
        var age = period.LastDay.DayNumber - dates[total.LastIndex].DayNumber;
        return age <= ExchangeRates.ClosingWindowDays ? rates[total.LastIndex] : null;
    }

    private Dictionary<Quarter, QuarterTotal> TotalsByQuarter()
    {
        var totals = new Dictionary<Quarter, QuarterTotal>();
        for (var i = 0; i < dates.Length; i++)
        {
            var period = Quarter.Containing(dates[i]);
            var before = totals.GetValueOrDefault(period);
            totals[period] = new QuarterTotal(before.Sum + rates[i], before.Count + 1, LastIndex: i);
        }
        return totals;
    }

    private readonly record struct QuarterTotal(decimal Sum, int Count, int LastIndex);
}
