using Marten;
using Monitoring.Analysis.Currencies;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Rates;

/// <summary>Folds a tenant's exchange rates from their events, and caches them, so that a query need not read the stream again.</summary>
public sealed class StoredRates(IDocumentStore store, NodeCache cache)
{
    /// <summary>A tenant's rates are held in memory whole, so their number is limited.</summary>
    internal const int MaxPerTenant = 2_000_000;

    private const string SelectEvents =
        "select seq_id, timestamp from monitoring.mt_events where tenant_id = $1 and stream_id = $2 order by version";

    /// <summary>A date and a decimal, and its share of its quarter's rates.</summary>
    private const long BytesPerRate = 24;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(30);

    /// <summary>Applies events in their order. Consecutive additions are applied together, since each rebuilds its currencies.</summary>
    internal static ExchangeRates Fold(ExchangeRates rates, IEnumerable<RateEvent> events)
    {
        var added = new List<DatedRate>();
        foreach (var change in events)
        {
            if (change is RatesRecorded recorded)
                added.AddRange(recorded.Read());
            if (change is not RatesRemoved removed)
                continue;

            rates = rates.With(added);
            added.Clear();
            var dates = rates.DaysOf(removed.Currency).Select(day => day.Date);
            rates = rates.Without(removed.Currency, dates.Where(date => date >= removed.From && date <= removed.To));
        }
        return rates.With(added);
    }

    internal async Task<RateWriter> BeginWriteAsync(string tenant, CancellationToken cancellation)
    {
        var session = await TenantWriter.BeginLockedAsync(store, tenant, cancellation);
        try
        {
            return new RateWriter(session, await AsOfAsync(session, AsOf.Latest, cancellation));
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    /// <summary>Events that the scores do not reflect yet count too.</summary>
    internal async Task<ExchangeRates> AsOfAsync(string tenant, AsOf instant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return await AsOfAsync(session, instant, cancellation);
    }

    internal async Task<ExchangeRates> AsOfAsync(IQuerySession session, AsOf instant, CancellationToken cancellation)
    {
        var tenant = await session.TenantAsync(cancellation);
        return await AsOfAsync(session, tenant.Currency, instant, cancellation);
    }

    internal async Task<ExchangeRates> AsOfAsync(IQuerySession session, string home, AsOf instant, CancellationToken cancellation)
    {
        // An event can hold megabytes, so this reads only their numbers and times.
        var events = await session.RowsAsync(
            SelectEvents, [session.TenantId, RateEvent.Stream],
            row => (Sequence: row.GetInt64(0), Time: row.GetFieldValue<DateTimeOffset>(1)), cancellation);
        var count = events.FindLastIndex(recorded => instant.Includes(recorded.Sequence, recorded.Time)) + 1;
        return await FoldAsync(session, home, [.. events.Take(count).Select(recorded => recorded.Sequence)], cancellation);
    }

    /// <param name="sequence">The sequence number of the last event of the stream that is to count; 0 for none.</param>
    internal async Task<ExchangeRates> AtSequenceAsync(IQuerySession session, string home, long sequence, CancellationToken cancellation)
    {
        if (sequence == 0)
            return ExchangeRates.None(home);
        return Cached(session, sequence) ?? await AsOfAsync(session, home, AsOf.After(sequence), cancellation);
    }

    private static CacheKey KeyOf(IQuerySession session, long sequence) => new(session.TenantId, nameof(ExchangeRates), sequence);

    private ExchangeRates? Cached(IQuerySession session, long sequence) => cache.Get<ExchangeRates>(KeyOf(session, sequence));

    /// <summary>It starts from the latest state that is cached, so a new day's rates do not bring the whole history to be read.</summary>
    /// <param name="sequences">Those of the stream's events that are to count, oldest first.</param>
    private async Task<ExchangeRates> FoldAsync(IQuerySession session, string home, List<long> sequences, CancellationToken cancellation)
    {
        var folded = sequences.Count;
        ExchangeRates? start = null;
        while (folded > 0 && (start = Cached(session, sequences[folded - 1])) is null)
            folded--;
        start ??= ExchangeRates.None(home);
        if (folded == sequences.Count)
            return start;

        var events = await session.Events.FetchStreamAsync(
            RateEvent.Stream, version: sequences.Count, fromVersion: folded + 1, token: cancellation);
        try
        {
            var rates = Fold(start, events.Select(recorded => (RateEvent)recorded.Data));
            return cache.Set(KeyOf(session, sequences[^1]), rates, rates.Count * BytesPerRate, CacheWorth.Usual, IdleLimit);
        }
        catch (Exception error) when (error is not ObjectDisposedException)
        {
            throw new EventFailedException(events is [var only] ? only.Sequence : null, error);
        }
    }
}
