using Marten;
using Monitoring.Analysis.Currencies;
using Monitoring.Import;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Rates;

/// <summary>What became of some rates.</summary>
/// <param name="Accepted">Those for a day that had none.</param>
/// <param name="Restated">Those that replaced another.</param>
/// <param name="Problems">The first 1,000.</param>
public sealed record RateCounts(int Accepted, int Restated, int Unchanged, int Refused, IReadOnlyList<Problem> Problems);

/// <summary>One transaction on a tenant's exchange rates. It holds the tenant's lock, so it decides on the latest rates.</summary>
internal sealed class RateWriter(IDocumentSession session, ExchangeRates current) : IAsyncDisposable
{
    public IDocumentSession Session => session;

    /// <summary>As they were when the transaction began.</summary>
    public ExchangeRates Current => current;

    /// <summary>Appends one event with those of the rates that change anything.</summary>
    /// <param name="rates">At most one for each currency and day.</param>
    public Answer<RateCounts> Record(IReadOnlyList<DatedRate> rates, RateOrigin origin, Author author)
    {
        var changed = rates.Where(rate => current.On(rate.Currency, rate.Date) != rate.Rate).ToList();
        var restated = changed.Count(rate => current.On(rate.Currency, rate.Date) is not null);
        var accepted = changed.Count - restated;
        if (current.Count + accepted > StoredRates.MaxPerTenant)
            return Failure.Conflict("too-many-stored-rates", "A tenant may hold two million rates at most. Remove some first.");

        if (changed.Count > 0)
        {
            var byCurrency = changed.GroupBy(rate => rate.Currency).ToDictionary(currency => currency.Key, RateText.Write);
            Append(new RatesRecorded(origin, byCurrency, restated) { By = author });
        }
        return new RateCounts(accepted, restated, rates.Count - changed.Count, Refused: 0, Problems: []);
    }

    public void Append(RateEvent change) => session.Events.Append(RateEvent.Stream, change);

    public Task CommitAsync(CancellationToken cancellation) => session.SaveChangesAsync(cancellation);

    public ValueTask DisposeAsync() => session.DisposeAsync();
}
