using System.Diagnostics;

namespace Monitoring.Benchmarks.Harness;

/// <summary>How long each of some requests took. Its figures are in milliseconds, and are NaN if there were no requests.</summary>
internal sealed class Timings(IEnumerable<double> seconds)
{
    /// <summary>A series of slow requests is cut short after this long, so that it does not hold up the run.</summary>
    private static readonly TimeSpan SeriesTimeout = TimeSpan.FromMinutes(1);

    private readonly double[] sorted = [.. seconds.Order()];

    public double Median => Percentile(0.5);

    public double P95 => Percentile(0.95);

    public double P99 => Percentile(0.99);

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed.TotalSeconds;
    }

    /// <summary>Times some work repeatedly. Every run counts, including the first.</summary>
    /// <param name="before">Runs before each, and is not timed.</param>
    public static async Task<Timings> OfAsync(int count, Func<int, Task> work, Func<Task>? before = null)
    {
        var all = new List<double>();
        var running = Stopwatch.StartNew();
        while (all.Count < count && running.Elapsed < SeriesTimeout)
        {
            if (before is not null)
                await before();
            all.Add(await SecondsAsync(() => work(all.Count)));
        }

        return new(all);
    }

    public override string ToString() => sorted.Length == 0
        ? "none succeeded"
        : $"median {Median:N0} ms, p95 {P95:N0} ms, slowest {Percentile(1):N0} ms, of {sorted.Length:N0}";

    private double Percentile(double share) =>
        sorted.Length == 0 ? double.NaN : sorted[(int)Math.Ceiling(share * sorted.Length) - 1] * 1_000;
}
