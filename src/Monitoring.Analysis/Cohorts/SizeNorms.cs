using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Cohorts;

/// <param name="Peers">Members of the cohort that are of that size, this enterprise included.</param>
public sealed record SizePeers(SizeClass Size, int Peers);

/// <summary>
/// The norms of a cohort's classes of size, under a policy that compares like with like. They follow the whole cohort's among its
/// <see cref="CohortNorms.Values"/>: the class, its number of members, and then its norms. A class with too few members has none.
/// </summary>
internal static class SizeNorms
{
    private const int HeadLength = 2;

    public static IEnumerable<double> Pack(SizeClass size, int peers, double[] norms) => [(int)size, peers, .. norms];

    /// <param name="length">How many norms one cohort has.</param>
    /// <returns>Null if the class has none, and falls back on the whole cohort.</returns>
    public static CohortNorms? Find(CohortNorms cohort, SizeClass size, int length)
    {
        for (var start = length; start < cohort.Values.Length; start += HeadLength + length)
        {
            if (cohort.Values[start] == (int)size)
                return new CohortNorms((int)cohort.Values[start + 1], cohort.Values[(start + HeadLength)..(start + HeadLength + length)]);
        }

        return null;
    }
}
