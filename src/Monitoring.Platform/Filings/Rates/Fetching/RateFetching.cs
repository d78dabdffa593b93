using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Rates.Fetching;

/// <param name="Source">Null turns fetching off.</param>
/// <param name="Since">The first day whose rates are wanted. Unless set, 1 January of the year before last.</param>
public sealed record RateFetchingBody(RateSource? Source = null, DateOnly? Since = null);

/// <summary>Whether a tenant's rates are fetched each day, and how that last went.</summary>
/// <param name="Source">Null if fetching is off.</param>
/// <param name="Last">Null if nothing has been fetched since the setting was changed.</param>
public sealed record RateFetching(RateSource? Source, DateOnly? Since, FetchResult? Last)
{
    /// <summary>The euro's rates start in this year.</summary>
    private const int FirstYear = 1999;

    public static async Task<RateFetching> GetAsync(Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        return await LoadAsync(store, caller.Tenant, cancellation);
    }

    public static async Task<Answer<RateFetching>> SetAsync(
        RateFetchingBody body, Requires<Can.Administer> access, IDocumentStore store, StoredRates stored, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var today = DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);
        DateOnly? since = body.Source is null ? null : body.Since ?? new DateOnly(today.Year - 2, 1, 1);
        if (since?.Year < FirstYear || since > today)
            return Failure.Invalid("since", "rate-fetching-since", "The first day must be from 1 January 1999 to today.");

        await using (var writer = await stored.BeginWriteAsync(caller.Tenant, cancellation))
        {
            if (body.Source == RateSource.Ecb && writer.Current.HomeCurrency == "UAH")
                return Failure.Invalid("source", "ecb-has-no-hryvnia", "The European Central Bank does not quote the hryvnia.");

            var before = await TenantFetch.SettingAsync(writer.Session, cancellation);
            if (before?.Source != body.Source || before?.Since != since)
            {
                writer.Append(new RateFetchingSet(body.Source, since) { By = caller.Author });
                writer.Session.Delete<FetchResult>(caller.Tenant);
                await writer.CommitAsync(cancellation);
            }
        }

        return await LoadAsync(store, caller.Tenant, cancellation);
    }

    /// <summary>Answers when the fetch has ended. A source's fault is in <c>last</c>, and is no error of this request.</summary>
    /// <param name="wait">Answer only when totals and lists reflect it.</param>
    public static async Task<Answer<RateFetching>> FetchNowAsync(
        Requires<Can.Analyse> access, IDocumentStore store, FetchRates job, IScoringProgress progress, CancellationToken cancellation,
        bool wait = false)
    {
        var caller = access.Check();
        RateFetchingSet? setting;
        await using (var session = store.QuerySession(caller.Tenant))
            setting = await TenantFetch.SettingAsync(session, cancellation);

        if (setting?.Source is null)
            return Failure.Conflict("rate-fetching-off", "Daily fetching is off. Choose a source first.");
        if (!await job.FetchNowAsync(caller.Tenant, setting, cancellation))
            return Failure.Conflict("rate-fetching-busy", "The rates are being fetched already.");

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return await LoadAsync(store, caller.Tenant, cancellation);
    }

    private static async Task<RateFetching> LoadAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var setting = await TenantFetch.SettingAsync(session, cancellation);
        return new RateFetching(setting?.Source, setting?.Since, await session.LoadAsync<FetchResult>(tenant, cancellation));
    }
}
