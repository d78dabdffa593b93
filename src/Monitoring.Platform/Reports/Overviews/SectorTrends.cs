using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Cohorts;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Quartiles">Null where the cohort has too few scores.</param>
public sealed record SectorPoint(Quarter Period, LevelCounts Counts, Quartiles? Quartiles)
{
    /// <summary>Members at the point before that have no statement for this quarter, by the level they had. Null at the first.</summary>
    public LevelCounts? NotFiled { get; init; }
}

/// <param name="Points">Oldest first.</param>
public sealed record SectorTrend(string Cohort, IReadOnlyList<SectorPoint> Points);

public static class SectorTrends
{
    /// <param name="method">bankruptcy_warning unless set.</param>
    public static async Task<Page<SectorTrend>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, ScoreIndexCache indexes,
        CancellationToken cancellation, string? method = null, string? cohort = null)
    {
        var caller = access.Check();
        var scoreIndex = await indexes.OpenAsync(caller.Tenant, cancellation);
        var (index, named) = (scoreIndex.IndexOf(method), scoreIndex.Engine.CohortNamed(cohort));
        return paging.Slice(scoreIndex.Cohorts.GroupBy(scores => scores.Key.Cohort)
            .Where(sector => named is null || named == sector.Key)
            .OrderBy(sector => sector.Key, StringComparer.Ordinal)
            .Select(sector => new SectorTrend(sector.Key, PointsOf([.. sector], index, scoreIndex.Engine))));
    }

    private static SectorPoint[] PointsOf(CohortScores[] quarters, int method, Engine engine) =>
    [
        .. quarters.Select((scores, i) =>
            PointOf(scores, method, engine) with { NotFiled = i == 0 ? null : NotFiled(quarters[i - 1], scores, method) }),
    ];

    private static LevelCounts NotFiled(CohortScores before, CohortScores now, int method) => LevelCounts.Count(
        Enumerable.Range(0, before.Enterprises.Length)
            .Where(member => Array.BinarySearch(now.Enterprises, before.Enterprises[member], StringComparer.Ordinal) < 0)
            .Select(member => before[member, method].Grade?.Level));

    private static SectorPoint PointOf(CohortScores scores, int method, Engine engine) => new(
        scores.Key.Period, LevelCounts.Count(scores.Enterprises.Select((_, member) => scores[member, method].Grade?.Level)),
        Quartiles.Of(scores, method, engine));
}
