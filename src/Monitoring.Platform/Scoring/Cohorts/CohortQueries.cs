using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Cohorts;

public static class CohortQueries
{
    private static readonly Failure NoSuchCohort =
        Failure.NotFound("cohort-not-found", "No enterprise of that cohort has a statement for that period.");

    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<Page<CohortSize>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, ScoreReader scores,
        CancellationToken cancellation, string? cohort = null, Quarter? period = null,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        CohortId[]? wanted = snapshot.Engine.CohortNamed(cohort) is { } named ? [named] : null;
        var sizes = await snapshot.CohortsAsync(wanted, period, cancellation);
        return paging.Slice(sizes);
    }

    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<Answer<CohortStatistics>> StatisticsAsync(
        string cohort, Quarter period, Requires<Can.ReadPeers> access, ScoreReader scores,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var report = await ReportAsync(cohort, period, asOf, caller, scores, cancellation);
        return report is null ? NoSuchCohort : report.Statistics();
    }

    /// <param name="by">The id of a method, a life-cycle group or a ratio.</param>
    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<Answer<Page<Standing>>> RankingAsync(
        string cohort, Quarter period, [AsParameters] Paging paging, Requires<Can.ReadPeers> access,
        ScoreReader scores, CancellationToken cancellation, string by = "bankruptcy_warning",
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        if (await ReportAsync(cohort, period, asOf, caller, scores, cancellation) is not { } report)
            return NoSuchCohort;
        if (report.Ranking(by) is not { } ranking)
            return Failure.BadRequest("ranking-by-unknown", $"by must be a method, a ratio, or one of: {CohortReport.GroupIds}.");
        return paging.Slice(ranking);
    }

    private static async Task<CohortReport?> ReportAsync(
        string cohort, Quarter period, AsOf? asOf, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var key = new CohortKey(snapshot.Engine.ParseCohort(cohort), period);
        if (await snapshot.ScoresAsync([key], cancellation) is not [var cohortScores])
            return null;

        var members = await snapshot.MembersAsync([key], cancellation);
        return new CohortReport(snapshot.Engine, cohortScores, members);
    }
}
