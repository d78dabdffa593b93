using Marten;
using Microsoft.AspNetCore.Http.HttpResults;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Benchmarks;
using Monitoring.Platform.Tuning.Fitting;

namespace Monitoring.Web;

/// <summary>Files that pages link to. The API takes no cookies, so these stand in for its routes.</summary>
internal static class Downloads
{
    public static void MapDownloads(this RouteGroupBuilder downloads)
    {
        downloads.MapGet("/portfolio.xlsx", PortfolioAsync).For(Permission.Read);
        downloads.MapGet("/template.xlsx", () => ImportDownloads.Template).For(Permission.Read);
        downloads.MapGet("/problems/{id:guid}", ProblemsAsync).For(Permission.Read);
        downloads.MapGet("/benchmark.json", BenchmarkAsync).For(Permission.Analyse);
        downloads.MapGet(
            "/model.json", (Caller caller, IDocumentStore store, CancellationToken stop) => Models.DownloadAsync(caller, store, stop))
            .For(Permission.Analyse);
    }

    private static void For(this RouteHandlerBuilder route, Permission permission) => route.Finally(endpoint =>
    {
        // Around the endpoint, and not a filter within it, because the caller must be known before parameters are bound.
        var inner = endpoint.RequestDelegate!;
        endpoint.RequestDelegate = async context =>
        {
            var access = context.Features.Get<SignedInUser>()?.Tenants.FirstOrDefault(access => access.Tenant.Id == context.Request.Query["tenant"]);
            if (access?.Caller.Role.Has(permission) != true)
            {
                await Failure.Forbidden("Your role may not do that.").ExecuteAsync(context);
                return;
            }

            await context.RequestServices.GetRequiredService<PlacementCheck>().VerifyAsync(access.Caller, context.RequestAborted);
            context.Features.Set(access.Caller);
            context.Response.Headers.CacheControl = "no-store";
            await inner(context);
        };
    });

    private static async Task<Download> PortfolioAsync(
        [AsParameters] PortfolioQuery query, Caller caller, ScoreIndexCache indexes, CancellationToken cancellation)
    {
        var (engine, rows, names) = await Portfolio.RowsAsync(query, caller, indexes, cancellation);
        return new("portfolio.xlsx", SheetWriter.ContentType, (output, stop) =>
            ScoreSheet.WriteAsync(output, engine, false, rows.ToAsyncEnumerable(), names.GetValueOrDefault, stop));
    }

    private static Task<Answer<Benchmark>> BenchmarkAsync(Caller caller, ScoreReader scores, CancellationToken cancellation) =>
        BenchmarkQueries.ExportAsync(caller, scores, cancellation);

    private static async Task<Results<Download, Failure>> ProblemsAsync(
        Guid id, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        var answer = await ImportDownloads.ProblemsAsync(id, asCsv: false, caller, store, cancellation);
        return answer.Failed ? answer.Failure : answer.Value;
    }
}
