using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Reports.Overviews;

public sealed record Quartiles(double Q1, double Median, double Q3)
{
    /// <summary>Null for a cohort with too few scores.</summary>
    internal static Quartiles? Of(double[] scores, Engine engine)
    {
        var sample = Sample.Of(scores, score => score);
        if (sample.Count < engine.Policy.MinPeers)
            return null;
        return new Quartiles(sample.Quantile(0.25), sample.Quantile(0.5), sample.Quantile(0.75));
    }
}
