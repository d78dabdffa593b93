using Hangfire;
using Marten;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Rates.Fetching;

/// <summary>A recurring job: fetches the missing rates of every tenant that has turned fetching on.</summary>
[StoredJobName("Monitoring.Platform.Rates.FetchRates, Monitoring.Platform")]
public sealed partial class FetchRates(
    IDocumentStore store, StoredRates stored, IOptions<RateSourceOptions> options, TimeProvider clock, ILogger<FetchRates> log)
{
    /// <summary>In UTC. Both banks have published the day's rates by then.</summary>
    internal const string Schedule = "30 16 * * *";

    private const int TenantsAtOnce = 4;

    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public async Task RunAsync(CancellationToken cancellation)
    {
        var tenants = await TenantDirectory.AllAsync(store, cancellation);
        using var client = new SourceClient(options.Value.Timeout, clock);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = TenantsAtOnce, CancellationToken = cancellation };

        // Each source goes through the tenants by itself, so a slow one does not keep the other's tenants waiting.
        Task FetchFromAsync(RateSource source) =>
            Parallel.ForEachAsync(tenants, parallel, (tenant, token) => TryFetchAsync(tenant.Id, source, client, token));

        await Task.WhenAll(Enum.GetValues<RateSource>().Select(FetchFromAsync));
    }

    /// <returns>False if another fetch of the tenant's is under way.</returns>
    internal async Task<bool> FetchNowAsync(string tenant, RateFetchingSet setting, CancellationToken cancellation)
    {
        using var client = new SourceClient(options.Value.Timeout, clock);
        return await FetchAsync(tenant, setting, client, cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "The rates of tenant {Tenant} could not be fetched.")]
    private partial void LogFailure(Exception error, string tenant);

    private async ValueTask TryFetchAsync(string tenant, RateSource source, SourceClient client, CancellationToken cancellation)
    {
        try
        {
            if (await LoadSettingAsync(tenant, cancellation) is { } setting && setting.Source == source)
                await FetchAsync(tenant, setting, client, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            LogFailure(error, tenant);
        }
    }

    private async Task<RateFetchingSet?> LoadSettingAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        RateFetchingSet? setting = null;
        await InTimeAsync(async token => setting = await TenantFetch.SettingAsync(session, token), cancellation);
        return setting;
    }

    private async Task<bool> FetchAsync(string tenant, RateFetchingSet setting, SourceClient client, CancellationToken cancellation)
    {
        await using var fetchLock = await DatabaseLock.TryTakeAsync(store, $"rate-fetching/{tenant}", cancellation);
        if (fetchLock is null)
            return false;

        FetchResult? last;
        await using (var session = store.QuerySession(tenant))
            last = await session.LoadAsync<FetchResult>(tenant, cancellation);

        var start = new FetchResult(tenant, clock.GetUtcNow(), FetchOutcome.Done, last?.Through);
        var fetch = new TenantFetch(stored, client, setting, start);
        var isFinished = await InTimeAsync(token => fetch.RunAsync(options.Value, token), cancellation);
        var outcome = isFinished ? fetch.Result.Outcome : FetchOutcome.TimedOut;
        await InTimeAsync(token => fetch.SaveResultAsync(outcome, token), cancellation);
        return true;
    }

    /// <returns>False if the work was cancelled for taking too long.</returns>
    private async Task<bool> InTimeAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var deadline = new CancellationTokenSource(options.Value.Timeout, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, deadline.Token);
        try
        {
            await work(either.Token);
            return true;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
    }
}
