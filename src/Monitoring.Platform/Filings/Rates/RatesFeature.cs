using Hangfire;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Filings.Rates.Fetching;

namespace Monitoring.Platform.Filings.Rates;

internal sealed class RatesFeature : Feature
{
    internal const string Tag = "Exchange rates";

    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSettings<RateSourceOptions>().AddSingleton<StoredRates>().AddSingleton<FetchRates>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<RatesRecorded>("rates_recorded");
        store.Events.MapEventType<RatesRemoved>("rates_removed");
        store.Events.MapEventType<RateFetchingSet>(RateFetchingSet.StoredName);
        store.Schema.For<FetchResult>().DocumentAlias("rate_fetch").MultiTenanted();
    }

    public override void AddJobs(IRecurringJobManager jobs) =>
        jobs.AddOrUpdate<FetchRates>("fetch-rates", job => job.RunAsync(CancellationToken.None), FetchRates.Schedule);

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags(Tag);
        routes.MapPost("/rates", RateCommands.ImportFromRequestAsync).WithSummary("Import exchange rates")
            .WithDescription("The body is a table of date, currency and rate, or a central bank's file, raw or as multipart/form-data.")
            .Accepts<Stream>("application/octet-stream", "*/*");
        routes.MapGet("/rates/{currency}/{period}", RateQueries.GetAsync).WithSummary("Show a quarter's closing and average rates");
        routes.MapGet("/rates/{currency}/days", RateQueries.ListDaysAsync).WithSummary("List a currency's daily rates");
        routes.MapPut("/rates/{currency}/days/{date}", RateCommands.SetAsync).WithSummary("Set or correct a day's rate");
        routes.MapDelete("/rates/{currency}/days/{date}", RateCommands.RemoveAsync).WithSummary("Remove the rate of one or more days");
        routes.MapGet("/rate-changes", RateQueries.ListChangesAsync).WithSummary("List the changes of exchange rates");
        routes.MapGet("/rate-fetching", RateFetching.GetAsync).WithSummary("Show whether rates are fetched daily, and the last result");
        routes.MapPut("/rate-fetching", RateFetching.SetAsync).WithSummary("Turn daily fetching on or off");
        routes.MapPost("/rate-fetching/runs", RateFetching.FetchNowAsync).WithSummary("Fetch the missing rates now");
    }
}
