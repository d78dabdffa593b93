using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Overviews;

public sealed record Quartiles(double Q1, double Median, double Q3)
{
    /// <summary>Null for a cohort with too few scores.</summary>
    internal static Quartiles? Of(CohortScores cohort, int method, Engine engine) =>
        Sample.Of(Enumerable.Range(0, cohort.Enterprises.Length).ToList(), member => cohort[member, method].Score) is var sample
        && sample.Count >= engine.Policy.MinPeers
            ? new(sample.Quantile(0.25), sample.Quantile(0.5), sample.Quantile(0.75))
            : null;
}

/// <param name="Cohort">Null where the cohort has too few scores, or the caller may not see peers.</param>
public sealed record TrendPoint(PeriodVerdict Own, Quartiles? Cohort);

/// <param name="Methods">Each one's points, oldest first.</param>
public sealed record ScoreTrends(IReadOnlyDictionary<string, List<TrendPoint>> Methods)
{
    public static async Task<Answer<ScoreTrends>> GetAsync(
        string code, Requires<Can.Read> access, ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        if (!caller.MaySee(code) || await EnterpriseRows.FindAsync(snapshot.Session, new([code]), cancellation) is not [var enterprise])
            return EnterpriseFailures.NoSuchEnterprise;

        var (engine, peers) = (snapshot.Engine, caller.Role.Has(Permission.ReadPeers));
        CohortKey[] keys = [.. enterprise.Periods.Select(period => new CohortKey(enterprise.Cohort, period))];
        var cohorts = await CohortRows.LoadAsync(snapshot.Session, engine, keys, cancellation);
        return new ScoreTrends(engine.Methods.Index().ToDictionary(method => method.Item.Id, method => cohorts.ConvertAll(cohort =>
            new TrendPoint(PeriodVerdict.Of(cohort.Row(cohort.IndexOf(code)), method.Index), peers ? Quartiles.Of(cohort, method.Index, engine)
                : null))));
    }
}
