using System.Text;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

/// <summary>Streams the score table as CSV.</summary>
internal sealed class ScoreCsvResult(ScoreQuery query, Caller caller, ScoreReader scores) : IResult
{
    private const int CharactersPerWrite = 32_000;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        var cancellation = httpContext.RequestAborted;
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        response.ContentType = "text/csv; charset=utf-8";
        response.Headers.ContentDisposition = "attachment; filename=scores.csv";

        var table = query.TableFor(snapshot.Engine);
        var csv = new StringBuilder(table.CsvHeader);
        await foreach (var row in query.RowsAsync(snapshot, caller, after: null, cancellation))
        {
            table.AppendCsv(csv, row);
            if (csv.Length >= CharactersPerWrite)
            {
                await response.WriteAsync(csv.ToString(), cancellation);
                csv.Clear();
            }
        }

        await response.WriteAsync(csv.ToString(), cancellation);
    }
}
