using Marten;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <summary>Caches tenants' scoring configurations, so that a query need not read the tenant's own stream again.</summary>
public sealed class ScoringConfigurations(StoredRates rates, NodeCache cache)
{
    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(30);

    /// <summary>The configuration and exchange rates that the read models have at that position.</summary>
    internal async Task<ScoringConfiguration> AtAsync(IQuerySession session, TenantPosition position, CancellationToken cancellation)
    {
        var configuration = await WithoutRatesAsync(session, position.ConfigurationSequence, cancellation);
        var home = configuration.Engine.HomeCurrency;
        return configuration.WithRates(await rates.AtSequenceAsync(session, home, position.RatesSequence, cancellation));
    }

    /// <summary>An instant before the tenant was created gets the configuration that it began with.</summary>
    internal async Task<ScoringConfiguration> AsOfAsync(IQuerySession session, AsOf instant, CancellationToken cancellation)
    {
        // Events can hold a benchmark or a model of many megabytes, so this reads only their numbers and times.
        var events = await session.RowsAsync(
            "select seq_id, timestamp from monitoring.mt_events where tenant_id = $1 and stream_id = $2 order by version",
            [session.TenantId, TenantEvent.Stream],
            row => (Sequence: row.GetInt64(0), Time: row.GetFieldValue<DateTimeOffset>(1)),
            cancellation);
        var last = events.FindLastIndex(recorded => instant.Includes(recorded.Sequence, recorded.Time));
        var configuration = await WithoutRatesAsync(session, events[Math.Max(0, last)].Sequence, cancellation);
        return configuration.WithRates(await rates.AsOfAsync(session, configuration.Engine.HomeCurrency, instant, cancellation));
    }

    /// <param name="sequence">The sequence number of the last event of the tenant's own stream that is to count.</param>
    private async Task<ScoringConfiguration> WithoutRatesAsync(IQuerySession session, long sequence, CancellationToken cancellation)
    {
        var key = new CacheKey(session.TenantId, nameof(ScoringConfiguration), sequence);
        if (cache.Get<ScoringConfiguration>(key) is { } cached)
            return cached;

        var events = await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation);
        try
        {
            var configuration = ScoringConfiguration.Of(events.Where(recorded => recorded.Sequence <= sequence));

            // Another engine would make the node load the tenant's scores again.
            return cache.Set(key, configuration, configuration.Bytes, CacheWorth.Essential, IdleLimit);
        }
        catch (Exception error) when (error is not ObjectDisposedException)
        {
            throw new EventFailedException(sequence: null, error);
        }
    }
}
