using Monitoring.Analysis.Currencies;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Rates;

/// <summary>An event of the stream that holds a tenant's exchange rates.</summary>
public abstract record RateEvent : Recorded
{
    internal const string Stream = "rates";
}

/// <summary>Where rates came from.</summary>
public enum RateOrigin
{
    File,
    Typed,
    Fetched,
}

/// <summary>A bank whose rates can be fetched.</summary>
public enum RateSource
{
    /// <summary>The National Bank of Ukraine.</summary>
    Nbu,

    /// <summary>The European Central Bank.</summary>
    Ecb,
}

/// <summary>Days got a rate, or another rate than they had. It holds only what changed.</summary>
/// <param name="Rates">By currency, in the tenant's currency for one unit, as <see cref="RateText"/> writes them.</param>
/// <param name="Restated">How many of them replace a rate.</param>
public sealed record RatesRecorded(RateOrigin Origin, IReadOnlyDictionary<string, string> Rates, int Restated) : RateEvent
{
    internal IEnumerable<DatedRate> Read() => Rates.SelectMany(currency => RateText.Read(currency.Key, currency.Value));
}

/// <summary>A currency's rates were removed, from one day to another inclusive.</summary>
/// <param name="Count">How many rates those days had.</param>
public sealed record RatesRemoved(string Currency, DateOnly From, DateOnly To, int Count) : RateEvent;

/// <summary>Daily fetching was turned on, changed or turned off.</summary>
/// <param name="Source">Null if it is off.</param>
/// <param name="Since">The first day whose rates are wanted.</param>
public sealed record RateFetchingSet(RateSource? Source, DateOnly? Since) : RateEvent
{
    internal const string StoredName = "rate_fetching_set";
}
