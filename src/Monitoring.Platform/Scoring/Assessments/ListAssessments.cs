using System.Text;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

public sealed record VerdictView(double? Score, string? Grade, Level? Level);

public sealed record RatioValue(double? Value, ValueState State);

/// <summary>A row of the score table. The enterprise's own assessment has the reasons.</summary>
public sealed record ScoreView(
    string Enterprise, Quarter Period, string Cohort, int Peers, IReadOnlyDictionary<string, VerdictView> Methods,
    IReadOnlyDictionary<string, RatioValue>? Ratios)
{
    /// <summary>Set if the cohort has too few members, and a benchmark stands in for it.</summary>
    public BenchmarkUse? Benchmark { get; init; }

    internal static ScoreView Of(ScoreRow row) => new(
        row.Enterprise, row.Period, row.Cohort.Key.Cohort, row.Cohort.Norms.Peers,
        row.Cohort.Methods.Index().ToDictionary(
            method => method.Item.Id,
            method => new VerdictView(row[method.Index].Score.FiniteOrNull(), row[method.Index].Grade?.Id, row[method.Index].Grade?.Level)),
        row.Member is { } member
            ? Ratio.All.ToDictionary(
                ratio => ratio.Id, ratio => new RatioValue(member[ratio].FiniteOrNull(), ValueStates.Of(member[ratio])))
            : null)
    {
        Benchmark = row.Cohort.Benchmark,
    };
}

public static class ListAssessments
{
    private enum Format
    {
        Json,
        Csv,
        Xlsx,
    }

    /// <param name="format">json gives a page; csv and xlsx give the whole table.</param>
    public static async Task<IResult> HandleAsync(
        [AsParameters] ScoreQuery query, [AsParameters] Paging paging, Requires<Can.Read> access,
        ScoreReader scores, CancellationToken cancellation, string? format = null)
    {
        var caller = access.Check();
        return Parameters.Choice<Format>("format", format) switch
        {
            Format.Csv => new CsvResult(query, caller, scores),
            Format.Xlsx => AsWorkbook(query, caller, scores),
            _ => TypedResults.Ok(await PageAsync(query, paging, caller, scores, cancellation)),
        };
    }

    private static async Task<Page<ScoreView>> PageAsync(
        ScoreQuery query, Paging paging, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var rows = query.RowsAsync(snapshot, caller, paging.After<TablePlace>(), cancellation).Take(paging.Size + 1).Select(ScoreView.Of);
        return paging.Of(await rows.ToListAsync(cancellation), row => new TablePlace(row.Period, row.Cohort, row.Enterprise));
    }

    private static Download AsWorkbook(ScoreQuery query, Caller caller, ScoreReader scores) =>
        new("scores.xlsx", SheetWriter.ContentType, async (output, cancellation) =>
        {
            await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);

            // A wrong filter shows at the first row, and must do so before a byte is sent.
            await query.RowsAsync(snapshot, caller, null, cancellation).AnyAsync(cancellation);
            var visible = new EnterpriseFilter(
                query.Enterprise is { } code ? [code] : caller.Enterprises, Cohort: snapshot.Engine.CohortNamed(query.Cohort));
            var names = (await snapshot.EnterprisesAsync(visible, cancellation)).ToDictionary(each => each.Code, each => each.Name);
            await ScoreSheet.WriteAsync(
                output, snapshot.Engine, query.Ratios, query.RowsAsync(snapshot, caller, null, cancellation), names.GetValueOrDefault,
                cancellation);
        });

    private sealed class CsvResult(ScoreQuery query, Caller caller, ScoreReader scores) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            var (response, cancellation) = (httpContext.Response, httpContext.RequestAborted);
            await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
            var table = new ScoreTable(snapshot.Engine.Methods, query.Ratios);
            var csv = new StringBuilder(table.CsvHeader);
            response.ContentType = "text/csv; charset=utf-8";
            response.Headers.ContentDisposition = "attachment; filename=scores.csv";
            await foreach (var row in query.RowsAsync(snapshot, caller, null, cancellation))
            {
                table.AppendCsv(csv, row);
                if (csv.Length < 32_000)
                    continue;
                await response.WriteAsync(csv.ToString(), cancellation);
                csv.Clear();
            }

            await response.WriteAsync(csv.ToString(), cancellation);
        }
    }
}
