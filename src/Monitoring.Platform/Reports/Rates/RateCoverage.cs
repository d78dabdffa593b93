using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Currencies;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Rates;

/// <summary>One currency's rates in one quarter, and who needs them.</summary>
/// <param name="Enterprises">How many have a statement for the quarter in this currency.</param>
/// <param name="MissingFor">The codes of the first 20 of them, if either rate is missing. Watched ones come before peers.</param>
public sealed record QuarterCoverage(Quarter Period, decimal? Closing, decimal? Average, int Enterprises, IReadOnlyList<string> MissingFor);

/// <param name="Enterprises">How many report in it.</param>
/// <param name="Days">How many days have a rate.</param>
/// <param name="Latest">The rate of the last of those days.</param>
/// <param name="Quarters">Those in which someone has a statement in this currency, the latest first.</param>
public sealed record CurrencyCoverage(
    string Currency, int Enterprises, int Days, DatedRate? Latest, IReadOnlyList<QuarterCoverage> Quarters);

/// <summary>Which exchange rates a tenant needs, and which it has.</summary>
/// <param name="Currencies">Every foreign currency that is in use or has a rate. Those in use come first.</param>
public sealed record RateCoverage(string HomeCurrency, IReadOnlyList<CurrencyCoverage> Currencies)
{
    private const int EnterprisesNamed = 20;

    /// <param name="asOf">The rates and statements as they were at this instant.</param>
    public static async Task<RateCoverage> GetAsync(
        Requires<Can.ReadPeers> access, ScoreIndexCache indexes, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        return await indexes.ReadAsync(caller.Tenant, asOf, indexed => Task.FromResult(Of(indexed)), cancellation);
    }

    private static RateCoverage Of(IndexedSnapshot indexed)
    {
        var rates = indexed.Engine.Rates;
        var foreign = indexed.Index.Enterprises
            .Select(enterprise => enterprise.View)
            .Where(enterprise => enterprise.Currency is not null && enterprise.Currency != rates.HomeCurrency)
            .OrderBy(enterprise => enterprise.Peer)
            .ToLookup(enterprise => enterprise.Currency!);

        var inUse = foreign.Select(users => users.Key).Order(StringComparer.Ordinal);
        var currencies = inUse.Union(rates.Currencies).Select(currency => CoverageOf(currency, [.. foreign[currency]], rates));
        return new RateCoverage(rates.HomeCurrency, [.. currencies]);
    }

    private static CurrencyCoverage CoverageOf(string currency, List<EnterpriseView> users, ExchangeRates rates)
    {
        var quarters = users
            .SelectMany(user => user.Periods, (user, period) => (user.Code, Period: period))
            .GroupBy(statement => statement.Period, statement => statement.Code)
            .OrderByDescending(filers => filers.Key)
            .Select(filers => CoverageOf(filers.Key, [.. filers], rates.For(currency, filers.Key)));

        var days = rates.DaysOf(currency).ToList();
        return new CurrencyCoverage(currency, users.Count, days.Count, days is [.., var latest] ? latest : null, [.. quarters]);
    }

    private static QuarterCoverage CoverageOf(Quarter period, List<string> filers, QuarterRates rates)
    {
        var isMissing = rates.Closing is null || rates.Average is null;
        return new QuarterCoverage(period, rates.Closing, rates.Average, filers.Count, isMissing ? [.. filers.Take(EnterprisesNamed)] : []);
    }
}
