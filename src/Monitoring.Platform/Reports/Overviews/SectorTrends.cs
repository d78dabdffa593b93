using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Quartiles">Null where the cohort has too few scores.</param>
public sealed record SectorPoint(Quarter Period, LevelCounts Counts, Quartiles? Quartiles)
{
    /// <summary>Members at the point before that have no statement for this quarter, by the level they had. Null at the first.</summary>
    public LevelCounts? NotFiled { get; init; }

    /// <summary>The exposure and the money at risk of all its members.</summary>
    public MoneyTotals? Money { get; init; }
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
        var index = await indexes.OpenAsync(caller.Tenant, cancellation);
        var methodIndex = index.IndexOf(method);
        var wanted = index.Engine.CohortNamed(cohort);
        var trends = index.Cohorts
            .GroupBy(scores => scores.Key.Id)
            .Where(quarters => wanted is null || wanted == quarters.Key)
            .OrderBy(quarters => quarters.Key.Text, StringComparer.Ordinal)
            .Select(quarters => new SectorTrend(quarters.Key.Text, PointsOf(quarters, methodIndex, index.Engine)));
        return paging.Slice(trends);
    }

    private static List<SectorPoint> PointsOf(IEnumerable<CohortScores> quarters, int method, Engine engine)
    {
        var points = new List<SectorPoint>();
        CohortScores? previous = null;
        foreach (var scores in quarters)
        {
            var levels = scores.Enterprises.Select((_, member) => scores[member, method].Grade?.Level);
            points.Add(new SectorPoint(scores.Key.Period, LevelCounts.Count(levels), Quartiles.Of(scores, method, engine))
            {
                Money = MoneyTotals.OfRows(Enumerable.Range(0, scores.Enterprises.Length).Select(member => scores.Row(member))),
                NotFiled = previous is null ? null : NotFiled(previous, scores, method),
            });
            previous = scores;
        }

        return points;
    }

    private static LevelCounts NotFiled(CohortScores before, CohortScores now, int method)
    {
        var levels =
            from member in Enumerable.Range(0, before.Enterprises.Length)
            where Array.BinarySearch(now.Enterprises, before.Enterprises[member], StringComparer.Ordinal) < 0
            select before[member, method].Grade?.Level;
        return LevelCounts.Count(levels);
    }
}
