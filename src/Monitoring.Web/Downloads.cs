using Marten;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Scenarios;
using Monitoring.Import;
using Monitoring.Import.Exports;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Mappings;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Reports.Enterprises;
using Monitoring.Platform.Reports.Groups;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Platform.Reports.Reviews;
using Monitoring.Platform.Reports.StressTests;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Benchmarks;
using Monitoring.Platform.Tuning.Models;
using Monitoring.Web.Cases;
using Monitoring.Web.Covenants;
using Monitoring.Web.Filings;
using Monitoring.Web.Groups;
using Monitoring.Web.Portfolios;
using Monitoring.Web.Reviews;
using Monitoring.Web.Text;

namespace Monitoring.Web;

/// <summary>The files that pages link to. The API takes no cookies, so these routes call the same queries for a signed-in person.</summary>
internal static class Downloads
{
    public static void MapDownloads(this RouteGroupBuilder downloads)
    {
        downloads.AddEndpointFilter(RequestScopes.RunAsync);
        downloads.MapGet("/portfolio.xlsx", PortfolioAsync).Queued(HeavyKind.Portfolio, Effort.Rows);
        downloads.MapGet("/cases.xlsx", CasesAsync).Queued(HeavyKind.Cases, Effort.Rows);
        downloads.MapGet("/filings.xlsx", FilingsAsync).Queued(HeavyKind.Filings, Effort.Rows);
        downloads.MapGet("/compliance.xlsx", ComplianceAsync);
        downloads.MapGet("/board-pack.pdf", PackAsync);
        downloads.MapGet("/template.xlsx", (SignedInCaller user) => ImportDownloads.Template(user.Caller));
        downloads.MapGet("/worksheet.xlsx", WorksheetAsync);
        downloads.MapGet("/eliminations.xlsx", EliminationTemplateAsync);
        downloads.MapGet("/mapping.json", MappingAsync);
        downloads.MapGet("/problems/{id:guid}", ProblemsAsync);
        downloads.MapGet("/benchmark.json", BenchmarkAsync).Queued(HeavyKind.Benchmark, Effort.Rows);
        downloads.MapGet("/model.json", ModelAsync);
        downloads.MapGet("/stress.xlsx", StressAsync).Queued(HeavyKind.Scenario, Effort.Rows);
        downloads.MapGet("/review.xlsx", ReviewAsync).Queued(HeavyKind.Review, Effort.Scores);
        downloads.MapGet("/review-enterprises.xlsx", CellAsync).Queued(HeavyKind.Review, Effort.Scores);
    }

    private static async Task<Download> PortfolioAsync(
        SignedInCaller user, [AsParameters] PortfolioQuery query, ScoreIndexCache indexes, IDocumentStore store,
        CancellationToken cancellation)
    {
        var export = await PortfolioExport.GetAsync(query, user.Caller, indexes, store, cancellation);
        return new("portfolio.xlsx", SheetWriter.ContentType, (output, stop) => PortfolioWorkbook.WriteAsync(output, export, stop));
    }

    private static async Task<Download> CasesAsync(
        SignedInCaller user, [AsParameters] CaseFilter filter, CaseReader reader, IDocumentStore store, ScoreReader scores,
        CancellationToken cancellation)
    {
        var board = await CaseQueries.BoardAsync(filter, skip: 0, limit: int.MaxValue, user.Caller, reader, cancellation);
        var identity = await TenantDirectory.WhoAmIAsync(user.Caller, store, cancellation);
        var sectors = await FiledSectors.ListAsync(user.Caller, scores, cancellation);
        return CaseWorkbook.Of(board.Items, identity.Tenant.Currency, sectors);
    }

    private static async Task<Download> FilingsAsync(
        SignedInCaller user, [AsParameters] FilingGridQuery query, IDocumentStore store, ScoreIndexCache indexes,
        TimeProvider clock, CancellationToken cancellation)
    {
        var grid = await FilingGridQueries.SliceAsync(query, skip: 0, int.MaxValue, user.Caller, store, indexes, clock, cancellation);
        var settings = await RoundQueries.SettingsAsync(user.Caller, store, cancellation, query.AsOf);
        return FilingWorkbook.Of(grid, settings.Approval);
    }

    private static async Task<Download> ComplianceAsync(
        SignedInCaller user, Quarter period, [AsParameters] CovenantFilter filter, ScoreReader scores, CovenantReader reader,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var compliance = await Compliance.GetAsync(period, filter, user.Caller, scores, reader, cancellation, asOf);
        return ComplianceWorkbook.Of(compliance);
    }

    private static async Task<Results<Download, Failure>> WorksheetAsync(
        SignedInCaller user, string group, Quarter period, [FromQuery(Name = "as_of")] AsOf? asOf, GroupQueries queries,
        CancellationToken cancellation)
    {
        var answer = await queries.WorkbookAsync(group, period, asOf, GroupText.Captions, user.Caller, cancellation);
        return answer.Failed ? answer.Failure : answer.Value;
    }

    private static async Task<Results<Download, Failure>> EliminationTemplateAsync(
        SignedInCaller user, string group, GroupQueries queries, CancellationToken cancellation)
    {
        var answer = await queries.TemplateAsync(group, user.Caller, cancellation);
        return answer.Failed ? answer.Failure : answer.Value;
    }

    private static Task<Results<Download, Failure>> PackAsync(
        SignedInCaller user, string group, Quarter period, string? language, [FromQuery(Name = "as_of")] AsOf? asOf, PackMaker maker,
        CancellationToken cancellation) => PackMaker.DownloadAsync(group, period, user.Caller, maker, cancellation, language, asOf);

    private static async Task<Results<Download, Failure>> ProblemsAsync(
        SignedInCaller user, Guid id, IDocumentStore store, CancellationToken cancellation)
    {
        static string Word(Problem problem) => UserMessages.Shared.Word(problem.UserMessage, problem.Message);

        var answer = await ImportDownloads.ProblemsAsync(id, asCsv: false, user.Caller, store, cancellation, Word);
        return answer.Failed ? answer.Failure : answer.Value;
    }

    private static Task<Download> MappingAsync(SignedInCaller user, IDocumentStore store, CancellationToken cancellation) =>
        MappingQueries.DownloadAsync(user.Caller, store, cancellation);

    /// <param name="terms">Unsaved terms as JSON, which take the place of the scenario's.</param>
    private static async Task<Results<Download, Failure>> StressAsync(
        SignedInCaller user, string scenario, [AsParameters] StressFilter filter, StressMany stress, IDocumentStore store,
        CancellationToken cancellation, string? terms = null)
    {
        if (terms is not null)
        {
            var read = ScenarioJson.Read(System.Text.Encoding.UTF8.GetBytes(terms));
            return read.IsRefused ? Failure.Invalid(read.Findings) : stress.Export(read.Value, filter, user.Caller, asCsv: false);
        }

        var saved = await ScenarioQueries.GetAsync(scenario, user.Caller, store, cancellation);
        return saved.Failed ? saved.Failure : stress.Export(saved.Value.Scenario, filter, user.Caller, asCsv: false);
    }

    private static Task<Download> ReviewAsync(
        SignedInCaller user, [AsParameters] ReviewQuery query, ReviewReader reader, CancellationToken cancellation, bool publish = false) =>
        ReviewDownloads.WorkbookAsync(query, publish, user.Caller, reader, cancellation);

    private static async Task<Results<Download, Failure>> CellAsync(
        SignedInCaller user, [AsParameters] ReviewQuery query, Quarter period, ReviewReader reader, CancellationToken cancellation,
        string? only = null)
    {
        var listed = await reader.ListAsync(query, period, only, user.Caller, cancellation);
        return listed.Failed ? listed.Failure : ReviewDownloads.Enterprises(listed.Value);
    }

    private static Task<Answer<Benchmark>> BenchmarkAsync(SignedInCaller user, ScoreReader scores, CancellationToken cancellation) =>
        BenchmarkQueries.ExportAsync(user.Caller, scores, cancellation);

    private static Task<Results<FileContentHttpResult, Failure>> ModelAsync(
        SignedInCaller user, IDocumentStore store, CancellationToken cancellation) =>
        ModelQueries.DownloadAsync(user.Caller, store, cancellation);

    /// <summary>Who the signed-in person is in the tenant that the address names.</summary>
    private sealed record SignedInCaller(Caller Caller)
    {
        public static async ValueTask<SignedInCaller?> BindAsync(HttpContext context)
        {
            var tenant = context.Request.Query["tenant"];
            var access = context.Features.Get<SignedInUser>()?.Tenants.FirstOrDefault(access => access.Tenant.Id == tenant);
            if (access is null)
                throw new FailureException(Permissions.Refusal);

            var placement = context.RequestServices.GetRequiredService<PlacementCheck>();
            await placement.VerifyAsync(access.Caller, context.RequestAborted);
            context.Response.Headers.CacheControl = "no-store";
            context.Features.Set(access.Caller);
            return new(access.Caller);
        }
    }
}
