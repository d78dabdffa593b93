using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Reports.Overviews;

public sealed record Quartiles(double Q1, double Median, double Q3)
{
    /// <summary>Null for a cohort with too few scores.</summary>
    internal static Quartiles? Of(CohortScores cohort, int method, Engine engine)
    {
        var members = Enumerable.Range(0, cohort.Enterprises.Length).ToList();
        var sample = Sample.Of(members, member => cohort[member, method].Score);
        if (sample.Count < engine.Policy.MinPeers)
            return null;
        return new Quartiles(sample.Quantile(0.25), sample.Quantile(0.5), sample.Quantile(0.75));
    }
}
