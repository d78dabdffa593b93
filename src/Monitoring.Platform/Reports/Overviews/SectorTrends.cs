using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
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
        return await indexes.ReadAsync(caller.Tenant, asOf: null, ReadAsync, cancellation);

        async Task<Page<SectorTrend>> ReadAsync(IndexedSnapshot indexed)
        {
            var methodIndex = indexed.Index.IndexOf(method);
            var wanted = indexed.Engine.CohortNamed(cohort);
            var page = paging.Slice(indexed.Index.Cohorts
                .Where(each => each.Quarters.Length > 0 && (wanted is null || wanted == each.Id))
                .OrderBy(each => each.Id.Text, StringComparer.Ordinal));

            var trends = new List<SectorTrend>();
            foreach (var listed in page.Items)
            {
                var summaries = await CohortSummary.AllOfAsync(indexed, listed, cancellation);
                trends.Add(new SectorTrend(listed.Id.Text, PointsOf(summaries, methodIndex)));
            }

            return new Page<SectorTrend>(trends, page.Next);
        }
    }

    private static List<SectorPoint> PointsOf(List<CohortSummary> quarters, int method)
    {
        var points = new List<SectorPoint>();
        MethodSummary? previous = null;
        foreach (var quarter in quarters)
        {
            var summary = quarter.Methods[method];
            points.Add(new SectorPoint(quarter.Period, summary.Counts, summary.Quartiles)
            {
                Money = quarter.Money,
                NotFiled = previous?.Leaving,
            });
            previous = summary;
        }

        return points;
    }
}
