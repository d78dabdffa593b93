using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Cohort">Null where the cohort has too few scores, or the caller may not see peers.</param>
public sealed record TrendPoint(PeriodVerdict Own, Quartiles? Cohort);

public sealed record PeriodRisk(Quarter Period, Risk Risk);

/// <param name="Risks">The rating and the key amounts at each statement, oldest first.</param>
/// <param name="Methods">Each one's points, oldest first.</param>
public sealed record ScoreTrends(IReadOnlyDictionary<string, List<TrendPoint>> Methods, IReadOnlyList<PeriodRisk> Risks)
{
    public static async Task<Answer<ScoreTrends>> GetAsync(
        string code, Requires<Can.Read> access, ScoreIndexCache indexes, CancellationToken cancellation)
    {
        var caller = access.Check();
        return await indexes.ReadAsync(caller.Tenant, asOf: null, indexed => ReadAsync(indexed, code, caller, cancellation), cancellation);
    }

    private static async Task<Answer<ScoreTrends>> ReadAsync(
        IndexedSnapshot indexed, string code, Caller caller, CancellationToken cancellation)
    {
        if (!caller.MaySee(code) || indexed.Index.Find(code) is not { } enterprise)
            return EnterpriseFailures.NoSuchEnterprise;

        var histories = await indexed.HistoriesAsync([code], upTo: null, cancellation);
        var rows = histories[code].ToList();
        var summaries = caller.Role.Has(Permission.ReadPeers)
            ? await CohortSummary.AllOfAsync(indexed, indexed.Index.Find(enterprise.View.CohortId)!, cancellation)
            : [];
        var byPeriod = summaries.ToDictionary(summary => summary.Period);

        var trends = new Dictionary<string, List<TrendPoint>>();
        foreach (var (index, method) in indexed.Engine.Methods.Index())
        {
            trends[method.Id] = rows.ConvertAll(row =>
                new TrendPoint(PeriodVerdict.Of(row, index), byPeriod.GetValueOrDefault(row.Period)?.Methods[index].Quartiles));
        }

        return new ScoreTrends(trends, rows.ConvertAll(row => new PeriodRisk(row.Period, Risk.Of(row.RiskFigures))));
    }
}
