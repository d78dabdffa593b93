using MathNet.Numerics.Distributions;

namespace Monitoring.Analysis.Methods;

/// <summary>How well the order of some growth rates agrees with the order in which they are listed.</summary>
internal readonly record struct RankAgreement(double Spearman, double Kendall)
{
    /// <summary>Syroezhin's combination of the two; unknown if all are tied.</summary>
    public double Score => (1 + Spearman) * (1 + Kendall) / 4;

    /// <param name="ranks">Filled with each rate's rank, fastest first, ties sharing their mean rank.</param>
    public static RankAgreement Of(ReadOnlySpan<double> rates, Span<double> ranks)
    {
        var n = rates.Length;
        var (balance, untied) = (0, 0);

        // For each rate, how many others it exceeds, less how many exceed it.
        Span<int> leads = stackalloc int[n];
        for (var i = 0; i < n; i++)
        {
            var lead = leads[i];
            for (var j = i + 1; j < n; j++)
            {
                var order = (rates[i] > rates[j] ? 1 : 0) - (rates[i] < rates[j] ? 1 : 0);
                balance += order;
                untied += order & 1;
                lead += order;
                leads[j] -= order;
            }

            ranks[i] = (n + 1 - lead) / 2.0;
        }

        var (middle, product, squares) = ((n + 1) / 2.0, 0.0, 0.0);
        for (var i = 0; i < n; i++)
        {
            product += (ranks[i] - middle) * (i + 1 - middle);
            squares += (ranks[i] - middle) * (ranks[i] - middle);
        }

        return new(product / Math.Sqrt(squares * n * ((n * n) - 1) / 12), balance / Math.Sqrt(untied * n * (n - 1) / 2.0));
    }

    /// <summary>Avdiushchenko's threshold: the score at which both correlations become significant.</summary>
    public static double Threshold(int count, double significance)
    {
        var n = count;
        var t = StudentT.InvCDF(0, 1, n - 2, 1 - (significance / 2));
        var z = Normal.InvCDF(0, 1, 1 - (significance / 2));
        return new RankAgreement(t / Math.Sqrt(n - 2 + (t * t)), z * Math.Sqrt(2.0 * ((2 * n) + 5) / (9 * n * (n - 1)))).Score;
    }
}
