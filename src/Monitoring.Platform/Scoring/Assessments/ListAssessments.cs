using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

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
            Format.Csv => new ScoreCsvResult(query, caller, scores),
            Format.Xlsx => ScoreWorkbook.Of(query, caller, scores),
            _ => TypedResults.Ok(await PageAsync(query, paging, caller, scores, cancellation)),
        };
    }

    private static async Task<Page<ScoreView>> PageAsync(
        ScoreQuery query, Paging paging, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var rows = await query.RowsAsync(snapshot, caller, paging.After<ScoreCursor>(), cancellation)
            .Take(paging.Size + 1)
            .Select(ScoreView.Of)
            .ToListAsync(cancellation);
        return paging.Of(rows, row => new ScoreCursor(row.Period, row.Cohort, row.Enterprise));
    }
}
