using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Currencies;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Rates;

/// <summary>One event of a tenant's exchange rates.</summary>
/// <param name="Number">Its place in their history, from 1.</param>
/// <param name="Event">Its stored name, such as <c>rates_recorded</c>.</param>
public sealed record RateChange(long Number, string Event, DateTimeOffset RecordedAt, Author By)
{
    /// <summary>For rates that were recorded.</summary>
    public RateOrigin? Origin { get; init; }

    public IReadOnlyList<string> Currencies { get; init; } = [];

    /// <summary>The first day that it concerns.</summary>
    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>How many rates were recorded or removed.</summary>
    public int Count { get; init; }

    /// <summary>How many of those recorded replaced another.</summary>
    public int Restated { get; init; }

    /// <summary>The rate, if only one was recorded.</summary>
    public decimal? Rate { get; init; }

    /// <summary>For a change of daily fetching: the source, or null if it was turned off.</summary>
    public RateSource? Source { get; init; }

    internal static RateChange Of(IEvent recorded)
    {
        var data = (RateEvent)recorded.Data;
        var change = new RateChange(recorded.Version, recorded.EventTypeName, AsOf.Of(recorded).Time, data.By);
        return data switch
        {
            RatesRecorded added => change.With(added),
            RatesRemoved gone => change with { Currencies = [gone.Currency], From = gone.From, To = gone.To, Count = gone.Count },
            RateFetchingSet fetching => change with { Source = fetching.Source, From = fetching.Since },
            _ => change,
        };
    }

    private RateChange With(RatesRecorded added)
    {
        var rates = added.Read().ToList();
        return this with
        {
            Origin = added.Origin,
            Currencies = [.. added.Rates.Keys.Order(StringComparer.Ordinal)],
            From = rates.Min(rate => (DateOnly?)rate.Date),
            To = rates.Max(rate => (DateOnly?)rate.Date),
            Count = rates.Count,
            Restated = added.Restated,
            Rate = rates is [var only] ? only.Rate : null,
        };
    }
}

/// <summary>Reads exchange rates from their events, so a change shows at once, whether or not the scores reflect it yet.</summary>
public static class RateQueries
{
    /// <param name="asOf">The rates as they were stored at this instant.</param>
    public static async Task<Answer<QuarterRates>> GetAsync(
        string currency, Quarter period, Requires<Can.Read> access, StoredRates stored, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var code = currency.ToUpperInvariant();
        if (RateChecks.OfCurrency(code) is { } fault)
            return new Failure(StatusCodes.Status400BadRequest, fault);

        var rates = await stored.AsOfAsync(caller.Tenant, asOf ?? AsOf.Latest, cancellation);
        return rates.For(code, period);
    }

    /// <summary>The latest first.</summary>
    /// <param name="period">Only the days of this quarter.</param>
    /// <param name="asOf">The rates as they were stored at this instant.</param>
    public static async Task<Answer<Page<DatedRate>>> ListDaysAsync(
        string currency, [AsParameters] Paging paging, Requires<Can.ReadPeers> access, StoredRates stored, CancellationToken cancellation,
        Quarter? period = null, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var code = currency.ToUpperInvariant();
        if (RateChecks.OfCurrency(code) is { } fault)
            return new Failure(StatusCodes.Status400BadRequest, fault);

        var rates = await stored.AsOfAsync(caller.Tenant, asOf ?? AsOf.Latest, cancellation);
        var lastListed = paging.After<DateOnly?>() ?? DateOnly.MaxValue;
        var days = rates.DaysOf(code).Reverse()
            .Where(day => day.Date < lastListed && (period is null || Quarter.Containing(day.Date) == period));
        return paging.Of([.. days.Take(paging.Size + 1)], day => day.Date);
    }

    /// <summary>The latest first.</summary>
    public static async Task<Page<RateChange>> ListChangesAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var stream = await session.Events.FetchStreamStateAsync(RateEvent.Stream, cancellation);
        var last = Math.Min(stream?.Version ?? 0, Math.Max(1, paging.After<long?>() ?? long.MaxValue) - 1);
        if (last == 0)
            return new Page<RateChange>([], Next: null);

        var events = await session.Events.FetchStreamAsync(
            RateEvent.Stream, version: last, fromVersion: Math.Max(1, last - paging.Size), token: cancellation);
        return paging.Of([.. events.Reverse().Select(RateChange.Of)], change => change.Number);
    }
}
