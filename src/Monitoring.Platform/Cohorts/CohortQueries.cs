using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Scoring;

namespace Monitoring.Platform.Cohorts;

public static class CohortQueries
{
    private static readonly Failure NoSuchCohort = Failure.NotFound("No enterprise of that cohort has a statement for that period.");

    public static async Task<Page<CohortSize>> ListAsync(
        [AsParameters] Paging paging, Caller caller, ScoreReader scores, CancellationToken cancellation, string? cohort = null, Quarter? period = null)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return paging.Slice(await CohortRows.ListAsync(snapshot.Session, cohort, period, cancellation));
    }

    public static async Task<Answer<CohortStatistics>> StatisticsAsync(
        string cohort, Quarter period, Caller caller, ScoreReader scores, CancellationToken cancellation) =>
        await ReportAsync(cohort, period, caller, scores, cancellation) is { } report ? report.Statistics() : NoSuchCohort;

    /// <param name="by">The id of a method, a life-cycle group or a ratio.</param>
    public static async Task<Answer<Page<Standing>>> RankingAsync(
        string cohort, Quarter period, [AsParameters] Paging paging, Caller caller, ScoreReader scores, CancellationToken cancellation,
        string by = "bankruptcy_warning")
    {
        if (await ReportAsync(cohort, period, caller, scores, cancellation) is not { } report)
            return NoSuchCohort;
        return report.Ranking(by) is { } ranking
            ? paging.Slice(ranking)
            : new Failure(StatusCodes.Status400BadRequest, $"by must be a method, a ratio, or one of: {string.Join(", ", CohortReport.GroupIds)}.");
    }

    private static async Task<CohortReport?> ReportAsync(string cohort, Quarter period, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        CohortKey[] key = [new(cohort.ToLowerInvariant(), period)];
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return await CohortRows.LoadAsync(snapshot.Session, snapshot.Engine, key, cancellation) is [var scored]
            ? new(snapshot.Engine, scored, await MemberRows.OfCohortsAsync(snapshot.Session, key, cancellation))
            : null;
    }
}
