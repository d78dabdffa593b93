using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Cohort">Null where the cohort has too few scores, or the caller may not see peers.</param>
public sealed record TrendPoint(PeriodVerdict Own, Quartiles? Cohort);

public sealed record PeriodRisk(Quarter Period, Risk Risk);

/// <param name="Risks">The rating and the key amounts at each statement, oldest first.</param>
/// <param name="Methods">Each one's points, oldest first.</param>
public sealed record ScoreTrends(IReadOnlyDictionary<string, List<TrendPoint>> Methods, IReadOnlyList<PeriodRisk> Risks)
{
    public static async Task<Answer<ScoreTrends>> GetAsync(
        string code, Requires<Can.Read> access, ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        if (!caller.MaySee(code))
            return EnterpriseFailures.NoSuchEnterprise;
        if (await snapshot.EnterprisesAsync(new EnterpriseFilter([code]), cancellation) is not [var enterprise])
            return EnterpriseFailures.NoSuchEnterprise;

        var keys = enterprise.Periods.Select(period => new CohortKey(enterprise.Cohort, period)).ToList();
        var cohorts = await snapshot.ScoresAsync(keys, cancellation);
        var maySeePeers = caller.Role.Has(Permission.ReadPeers);
        var trends = new Dictionary<string, List<TrendPoint>>();
        foreach (var (index, method) in snapshot.Engine.Methods.Index())
            trends[method.Id] = cohorts.ConvertAll(cohort => PointOf(cohort, index));
        var risks = cohorts.ConvertAll(cohort => new PeriodRisk(cohort.Key.Period, Risk.Of(cohort.RiskFiguresOf(cohort.IndexOf(code)))));
        return new ScoreTrends(trends, risks);

        TrendPoint PointOf(CohortScores cohort, int method)
        {
            var own = PeriodVerdict.Of(cohort.Row(cohort.IndexOf(code)), method);
            var quartiles = maySeePeers ? Quartiles.Of(cohort, method, snapshot.Engine) : null;
            return new TrendPoint(own, quartiles);
        }
    }
}
