namespace Monitoring.Analysis.Currencies;

/// <summary>Daily exchange rates into one home currency, and each quarter's closing and average rates. Immutable.</summary>
public sealed class ExchangeRates
{
    /// <summary>How many days before a quarter's last day its closing rate may be dated.</summary>
    public const int ClosingWindowDays = 31;

    private readonly Dictionary<string, RateSeries> series;

    private ExchangeRates(string homeCurrency, Dictionary<string, RateSeries> series)
    {
        HomeCurrency = homeCurrency;
        this.series = series;
        Count = series.Values.Sum(currency => currency.Count);
    }

    public string HomeCurrency { get; }

    /// <summary>How many daily rates it holds, in all currencies.</summary>
    public int Count { get; }

    /// <summary>The foreign currencies that have at least one rate, in alphabetical order.</summary>
    public IReadOnlyList<string> Currencies => [.. series.Keys.Order(StringComparer.Ordinal)];

    public static ExchangeRates None(string homeCurrency) => new(homeCurrency, []);

    /// <inheritdoc cref="With"/>
    public static ExchangeRates Of(string homeCurrency, IEnumerable<DatedRate> rates) => None(homeCurrency).With(rates);

    /// <summary>Both rates are 1 for the home currency itself.</summary>
    public QuarterRates For(string currency, Quarter period)
    {
        if (currency == HomeCurrency)
            return QuarterRates.Home;
        return series.GetValueOrDefault(currency)?.For(period) ?? QuarterRates.Missing;
    }

    /// <summary>The rate of that very day; null if it has none.</summary>
    public decimal? On(string currency, DateOnly date) => series.GetValueOrDefault(currency)?.On(date);

    /// <summary>All of a currency's rates, oldest first.</summary>
    public IEnumerable<DatedRate> DaysOf(string currency)
    {
        var days = series.GetValueOrDefault(currency)?.Days ?? [];
        return days.Select(day => new DatedRate(day.Key, currency, day.Value));
    }

    /// <summary>Adds the rates. A later rate of a currency and day replaces an earlier one.</summary>
    /// <exception cref="ArgumentException">A rate is not above 0, or is for the home currency.</exception>
    public ExchangeRates With(IEnumerable<DatedRate> rates)
    {
        var changed = new Dictionary<string, RateSeries>(series);
        foreach (var currency in rates.GroupBy(rate => rate.Currency))
        {
            var days = CopyOfDays(currency.Key);
            foreach (var rate in currency)
            {
                if (rate.Rate <= 0 || rate.Currency == HomeCurrency)
                    throw new ArgumentException($"{rate} is not a rate of a foreign currency in {HomeCurrency}.", nameof(rates));
                days[rate.Date] = rate.Rate;
            }
            changed[currency.Key] = new RateSeries(days);
        }
        return new ExchangeRates(HomeCurrency, changed);
    }

    /// <summary>Removes a currency's rates of those days, where it has any.</summary>
    public ExchangeRates Without(string currency, IEnumerable<DateOnly> dates)
    {
        var days = CopyOfDays(currency);
        foreach (var date in dates)
            days.Remove(date);

        var changed = new Dictionary<string, RateSeries>(series);
        if (days.Count == 0)
            changed.Remove(currency);
        else
            changed[currency] = new RateSeries(days);
        return new ExchangeRates(HomeCurrency, changed);
    }

    /// <summary>The currencies and quarters whose closing or average rate differs from that in the other rates.</summary>
    public IEnumerable<(string Currency, Quarter Period)> QuartersChangedFrom(ExchangeRates other)
    {
        foreach (var currency in series.Keys.Union(other.series.Keys))
        {
            var mine = series.GetValueOrDefault(currency);
            var theirs = other.series.GetValueOrDefault(currency);
            if (mine == theirs)
                continue;

            foreach (var period in (mine?.Quarters ?? []).Union(theirs?.Quarters ?? []))
            {
                if (For(currency, period) != other.For(currency, period))
                    yield return (currency, period);
            }
        }
    }

    private Dictionary<DateOnly, decimal> CopyOfDays(string currency) => new(series.GetValueOrDefault(currency)?.Days ?? []);
}
